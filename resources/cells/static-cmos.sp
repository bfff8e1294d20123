* SETscope's static CMOS cells. Each subcircuit with a `drive` parameter becomes NAME_X1, _X2, _X4 and _X8.
* The loader sets `len` to the process's gate length. Every transistor is a whole number of one NMOS or one
* PMOS finger, so a process needs only two device tables. Stages ahead of the output grow at half its rate.

.subckt N d g s VSS
M1 d g s VSS nch w={6*len} l={len}
.ends

.subckt P d g s VDD
M1 d g s VDD pch w={10*len} l={len}
.ends

.subckt INV A Y VDD VSS drive=1
X1 Y A VSS VSS N m={drive}
X2 Y A VDD VDD P m={drive}
.ends

.subckt BUF A Y VDD VSS drive=1
.param early={max(1,drive/2)}
X1 yb A VSS VSS N m={early}
X2 yb A VDD VDD P m={early}
X3 Y yb VSS VSS N m={drive}
X4 Y yb VDD VDD P m={drive}
.ends

.subckt NAND2 A B Y VDD VSS drive=1
X1 Y A n1 VSS N m={drive}
X2 n1 B VSS VSS N m={drive}
X3 Y A VDD VDD P m={drive}
X4 Y B VDD VDD P m={drive}
.ends

.subckt NOR2 A B Y VDD VSS drive=1
X1 Y A VSS VSS N m={drive}
X2 Y B VSS VSS N m={drive}
X3 Y A p1 VDD P m={drive}
X4 p1 B VDD VDD P m={drive}
.ends

.subckt AND2 A B Y VDD VSS drive=1
.param early={max(1,drive/2)}
X1 yb A n1 VSS N m={early}
X2 n1 B VSS VSS N m={early}
X3 yb A VDD VDD P m={early}
X4 yb B VDD VDD P m={early}
X5 Y yb VSS VSS N m={drive}
X6 Y yb VDD VDD P m={drive}
.ends

.subckt OR2 A B Y VDD VSS drive=1
.param early={max(1,drive/2)}
X1 yb A VSS VSS N m={early}
X2 yb B VSS VSS N m={early}
X3 yb A p1 VDD P m={early}
X4 p1 B VDD VDD P m={early}
X5 Y yb VSS VSS N m={drive}
X6 Y yb VDD VDD P m={drive}
.ends

.subckt NAND3 A B C Y VDD VSS drive=1
X1 Y A n1 VSS N m={drive}
X2 n1 B n2 VSS N m={drive}
X3 n2 C VSS VSS N m={drive}
X4 Y A VDD VDD P m={drive}
X5 Y B VDD VDD P m={drive}
X6 Y C VDD VDD P m={drive}
.ends

.subckt NOR3 A B C Y VDD VSS drive=1
X1 Y A VSS VSS N m={drive}
X2 Y B VSS VSS N m={drive}
X3 Y C VSS VSS N m={drive}
X4 Y A p1 VDD P m={drive}
X5 p1 B p2 VDD P m={drive}
X6 p2 C VDD VDD P m={drive}
.ends

.subckt AND3 A B C Y VDD VSS drive=1
.param early={max(1,drive/2)}
X1 yb A n1 VSS N m={early}
X2 n1 B n2 VSS N m={early}
X3 n2 C VSS VSS N m={early}
X4 yb A VDD VDD P m={early}
X5 yb B VDD VDD P m={early}
X6 yb C VDD VDD P m={early}
X7 Y yb VSS VSS N m={drive}
X8 Y yb VDD VDD P m={drive}
.ends

.subckt OR3 A B C Y VDD VSS drive=1
.param early={max(1,drive/2)}
X1 yb A VSS VSS N m={early}
X2 yb B VSS VSS N m={early}
X3 yb C VSS VSS N m={early}
X4 yb A p1 VDD P m={early}
X5 p1 B p2 VDD P m={early}
X6 p2 C VDD VDD P m={early}
X7 Y yb VSS VSS N m={drive}
X8 Y yb VDD VDD P m={drive}
.ends

.subckt NAND4 A B C D Y VDD VSS drive=1
X1 Y A n1 VSS N m={drive}
X2 n1 B n2 VSS N m={drive}
X3 n2 C n3 VSS N m={drive}
X4 n3 D VSS VSS N m={drive}
X5 Y A VDD VDD P m={drive}
X6 Y B VDD VDD P m={drive}
X7 Y C VDD VDD P m={drive}
X8 Y D VDD VDD P m={drive}
.ends

.subckt NOR4 A B C D Y VDD VSS drive=1
X1 Y A VSS VSS N m={drive}
X2 Y B VSS VSS N m={drive}
X3 Y C VSS VSS N m={drive}
X4 Y D VSS VSS N m={drive}
X5 Y A p1 VDD P m={drive}
X6 p1 B p2 VDD P m={drive}
X7 p2 C p3 VDD P m={drive}
X8 p3 D VDD VDD P m={drive}
.ends

.subckt AND4 A B C D Y VDD VSS drive=1
.param early={max(1,drive/2)}
X1 yb A n1 VSS N m={early}
X2 n1 B n2 VSS N m={early}
X3 n2 C n3 VSS N m={early}
X4 n3 D VSS VSS N m={early}
X5 yb A VDD VDD P m={early}
X6 yb B VDD VDD P m={early}
X7 yb C VDD VDD P m={early}
X8 yb D VDD VDD P m={early}
X9 Y yb VSS VSS N m={drive}
X10 Y yb VDD VDD P m={drive}
.ends

.subckt OR4 A B C D Y VDD VSS drive=1
.param early={max(1,drive/2)}
X1 yb A VSS VSS N m={early}
X2 yb B VSS VSS N m={early}
X3 yb C VSS VSS N m={early}
X4 yb D VSS VSS N m={early}
X5 yb A p1 VDD P m={early}
X6 p1 B p2 VDD P m={early}
X7 p2 C p3 VDD P m={early}
X8 p3 D VDD VDD P m={early}
X9 Y yb VSS VSS N m={drive}
X10 Y yb VDD VDD P m={drive}
.ends

.subckt AOI21 A1 A2 B Y VDD VSS drive=1
X1 Y B VSS VSS N m={drive}
X2 Y A1 n1 VSS N m={drive}
X3 n1 A2 VSS VSS N m={drive}
X4 Y B p1 VDD P m={drive}
X5 p1 A1 VDD VDD P m={drive}
X6 p1 A2 VDD VDD P m={drive}
.ends

.subckt AOI22 A1 A2 B1 B2 Y VDD VSS drive=1
X1 Y A1 n1 VSS N m={drive}
X2 n1 A2 VSS VSS N m={drive}
X3 Y B1 n2 VSS N m={drive}
X4 n2 B2 VSS VSS N m={drive}
X5 Y A1 p1 VDD P m={drive}
X6 Y A2 p1 VDD P m={drive}
X7 p1 B1 VDD VDD P m={drive}
X8 p1 B2 VDD VDD P m={drive}
.ends

.subckt OAI21 A1 A2 B Y VDD VSS drive=1
X1 Y B n1 VSS N m={drive}
X2 n1 A1 VSS VSS N m={drive}
X3 n1 A2 VSS VSS N m={drive}
X4 Y B VDD VDD P m={drive}
X5 Y A1 p1 VDD P m={drive}
X6 p1 A2 VDD VDD P m={drive}
.ends

.subckt OAI22 A1 A2 B1 B2 Y VDD VSS drive=1
X1 Y A1 n1 VSS N m={drive}
X2 Y A2 n1 VSS N m={drive}
X3 n1 B1 VSS VSS N m={drive}
X4 n1 B2 VSS VSS N m={drive}
X5 Y A1 p1 VDD P m={drive}
X6 p1 A2 VDD VDD P m={drive}
X7 Y B1 p2 VDD P m={drive}
X8 p2 B2 VDD VDD P m={drive}
.ends

.subckt XOR2 A B Y VDD VSS drive=1
.param early={max(1,drive/2)}
X1 nor A VSS VSS N m={early}
X2 nor B VSS VSS N m={early}
X3 nor A p1 VDD P m={early}
X4 p1 B VDD VDD P m={early}
X5 Y nor VSS VSS N m={drive}
X6 Y A n1 VSS N m={drive}
X7 n1 B VSS VSS N m={drive}
X8 Y nor p2 VDD P m={drive}
X9 p2 A VDD VDD P m={drive}
X10 p2 B VDD VDD P m={drive}
.ends

.subckt XNOR2 A B Y VDD VSS drive=1
.param early={max(1,drive/2)}
X1 nand A n1 VSS N m={early}
X2 n1 B VSS VSS N m={early}
X3 nand A VDD VDD P m={early}
X4 nand B VDD VDD P m={early}
X5 Y nand n2 VSS N m={drive}
X6 n2 A VSS VSS N m={drive}
X7 n2 B VSS VSS N m={drive}
X8 Y nand VDD VDD P m={drive}
X9 Y A p1 VDD P m={drive}
X10 p1 B VDD VDD P m={drive}
.ends

* Y follows A while S is low, and B while it is high.
.subckt MUX2 A B S Y VDD VSS drive=1
.param early={max(1,drive/2)}
X1 sb S VSS VSS N
X2 sb S VDD VDD P
X3 yb sb n1 VSS N m={early}
X4 n1 A VSS VSS N m={early}
X5 yb S n2 VSS N m={early}
X6 n2 B VSS VSS N m={early}
X7 yb S p1 VDD P m={early}
X8 p1 A VDD VDD P m={early}
X9 yb sb p2 VDD P m={early}
X10 p2 B VDD VDD P m={early}
X11 Y yb VSS VSS N m={drive}
X12 Y yb VDD VDD P m={drive}
.ends

* Open while G is high.
.subckt LATCH D G Q VDD VSS drive=1
X1 gb G VSS VSS N
X2 gb G VDD VDD P
X3 qb G n1 VSS N
X4 n1 D VSS VSS N
X5 qb gb n2 VSS N
X6 n2 keep VSS VSS N
X7 qb gb p1 VDD P
X8 p1 D VDD VDD P
X9 qb G p2 VDD P
X10 p2 keep VDD VDD P
X11 keep qb VSS VSS N
X12 keep qb VDD VDD P
X13 Q qb VSS VSS N m={drive}
X14 Q qb VDD VDD P m={drive}
.ends

* Takes D on the rising edge of CK.
.subckt DFF D CK Q VDD VSS drive=1
X1 ckb CK VSS VSS N
X2 ckb CK VDD VDD P
X3 cki ckb VSS VSS N
X4 cki ckb VDD VDD P
X5 mb ckb n1 VSS N
X6 n1 D VSS VSS N
X7 mb cki n2 VSS N
X8 n2 master VSS VSS N
X9 mb cki p1 VDD P
X10 p1 D VDD VDD P
X11 mb ckb p2 VDD P
X12 p2 master VDD VDD P
X13 master mb VSS VSS N
X14 master mb VDD VDD P
X15 sb cki n3 VSS N
X16 n3 master VSS VSS N
X17 sb ckb n4 VSS N
X18 n4 slave VSS VSS N
X19 sb ckb p3 VDD P
X20 p3 master VDD VDD P
X21 sb cki p4 VDD P
X22 p4 slave VDD VDD P
X23 slave sb VSS VSS N
X24 slave sb VDD VDD P
X25 Q sb VSS VSS N m={drive}
X26 Q sb VDD VDD P m={drive}
.ends
