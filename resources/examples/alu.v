// A four-bit ALU. op = 0: a + b, 1: a - b, 2: a AND b, 3: a OR b.

module slice (input a, b, cin, input [1:0] op, output y, cout);
  wire operand = b ^ op[0];
  wire differ = a ^ operand;
  wire sum = differ ^ cin;
  wire both = a & b;
  wire either = a | b;
  wire bitwise = op[0] ? either : both;
  assign cout = (a & operand) | (differ & cin);
  assign y = op[1] ? bitwise : sum;
endmodule

module alu (input [3:0] a, b, input [1:0] op, output [3:0] y, output carry, zero);
  wire [4:1] c;
  slice bit0 (a[0], b[0], op[0], op, y[0], c[1]);
  slice bit1 (a[1], b[1], c[1], op, y[1], c[2]);
  slice bit2 (a[2], b[2], c[2], op, y[2], c[3]);
  slice bit3 (a[3], b[3], c[3], op, y[3], c[4]);
  assign carry = c[4] & ~op[1];
  nor is_zero (zero, y[0], y[1], y[2], y[3]);
endmodule
