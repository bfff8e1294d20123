* The latch lab's own latches. Each is open while CK is high, and takes CKB as its inverse.
* The loader puts the transistors of the library's smallest inverter in the place of N and P.

.subckt N d g s VSS
M1 d g s VSS nch w={6*len} l={len}
.ends

.subckt P d g s VDD
M1 d g s VDD pch w={10*len} l={len}
.ends

.subckt INVERTER a y VDD VSS
X1 y a VSS VSS N
X2 y a VDD VDD P
.ends

.subckt PASS a y on off VDD VSS
X1 y on a VSS N
X2 y off a VDD P
.ends

* It pulls down while both of the first two inputs are high, and up while both of the last two are low.
.subckt STACK n1 n2 p1 p2 y VDD VSS
X1 y n1 lo VSS N
X2 lo n2 VSS VSS N
X3 y p1 hi VDD P
X4 hi p2 VDD VDD P
.ends

* An inverting C-element that lets go while the latch is open.
.subckt CLOCKED_C a b y CK CKB VDD VSS
X1 y CKB l1 VSS N
X2 l1 a l2 VSS N
X3 l2 b VSS VSS N
X4 y CK h1 VDD P
X5 h1 a h2 VDD P
X6 h2 b VDD VDD P
.ends

.subckt PLAIN D CK CKB Q VDD VSS
X1 D in CK CKB VDD VSS PASS
X2 in inb VDD VSS INVERTER
X3 CKB inb CK inb in VDD VSS STACK
X4 inb Q VDD VSS INVERTER
.ends

* Each of four nodes is pulled up by one neighbour and down by the other. Its NMOS must win a fight.
.subckt DICE D CK CKB Q VDD VSS
X1 D a CK CKB VDD VSS PASS m=3
X2 D c CK CKB VDD VSS PASS m=3
X3 a e VDD VDD P
X4 a b VSS VSS N m=2
X5 b a VDD VDD P
X6 b c VSS VSS N m=2
X7 c b VDD VDD P
X8 c e VSS VSS N m=2
X9 e c VDD VDD P
X10 e a VSS VSS N m=2
X11 b Q VDD VSS INVERTER
.ends

* Three loops, and an inverting majority gate.
.subckt TRIPLICATED D CK CKB Q VDD VSS
X1 D a CK CKB VDD VSS PASS
X2 a ab VDD VSS INVERTER
X3 CKB ab CK ab a VDD VSS STACK
X4 D b CK CKB VDD VSS PASS
X5 b bb VDD VSS INVERTER
X6 CKB bb CK bb b VDD VSS STACK
X7 D c CK CKB VDD VSS PASS
X8 c cb VDD VSS INVERTER
X9 CKB cb CK cb c VDD VSS STACK
X10 ab bb ab bb Q VDD VSS STACK
X11 bb cb bb cb Q VDD VSS STACK
X12 cb ab cb ab Q VDD VSS STACK
.ends

* A reconstruction: Watkins's schematic is lost, and this follows the nine cases of his section 1.2.
* They have the output's C-element read n1 and n3 beside n5 and n6, which takes the two inverters.
.subckt HRDNUT D CK CKB Q VDD VSS
X1 D n1 CK CKB VDD VSS PASS
X2 D n2 CK CKB VDD VSS PASS
X3 D Q CK CKB VDD VSS PASS
XC1 n4 n6 n1 CK CKB VDD VSS CLOCKED_C
XC2 n5 n6 n2 CK CKB VDD VSS CLOCKED_C
XC3 n4 n5 n4 n5 n3 VDD VSS STACK
XC4 n2 Q n2 Q n4 VDD VSS STACK
XC5 n1 n2 n1 Q n5 VDD VSS STACK
XC6 n3 Q n3 n2 n6 VDD VSS STACK
X4 n1 n1b VDD VSS INVERTER
X5 n3 n3b VDD VSS INVERTER
X6 Q CKB l1 VSS N
X7 l1 n1b l2 VSS N
X8 l2 n3b l3 VSS N
X9 l3 n5 l4 VSS N
X10 l4 n6 VSS VSS N
X11 Q CK h1 VDD P
X12 h1 n1b h2 VDD P
X13 h2 n3b h3 VDD P
X14 h3 n5 h4 VDD P
X15 h4 n6 VDD VDD P
.ends

* A C-element passes only what lasts longer than the six inverters before its second input.
.subckt FILTERED D CK CKB Q VDD VSS
X1 D d1 VDD VSS INVERTER
X2 d1 d2 VDD VSS INVERTER
X3 d2 d3 VDD VSS INVERTER
X4 d3 d4 VDD VSS INVERTER
X5 d4 d5 VDD VSS INVERTER
X6 d5 d6 VDD VSS INVERTER
X7 D d6 D d6 f VDD VSS STACK
X8 f in CK CKB VDD VSS PASS
X9 in Q VDD VSS INVERTER
X10 CKB Q CK Q in VDD VSS STACK
.ends
