// An unsigned 4 x 4 array multiplier: each row adds one partial product to the sum so far.

module half_adder (input a, b, output sum, carry);
  xor x (sum, a, b);
  and c (carry, a, b);
endmodule

module full_adder (input a, b, cin, output sum, carry);
  wire differ, generate_n, propagate_n;
  xor  x1 (differ, a, b);
  xor  x2 (sum, differ, cin);
  nand g (generate_n, a, b);
  nand p (propagate_n, differ, cin);
  nand c (carry, generate_n, propagate_n);
endmodule

module row (input [3:0] a, input b, input [3:0] so_far, output [4:0] sum);
  wire [3:0] term = a & {4{b}};
  wire [3:1] carry;
  half_adder bit0 (term[0], so_far[0], sum[0], carry[1]);
  full_adder bit1 (term[1], so_far[1], carry[1], sum[1], carry[2]);
  full_adder bit2 (term[2], so_far[2], carry[2], sum[2], carry[3]);
  full_adder bit3 (term[3], so_far[3], carry[3], sum[3], sum[4]);
endmodule

module multiplier (input [3:0] a, b, output [7:0] product);
  wire [3:0] s0, s1, s2;
  assign {s0, product[0]} = {1'b0, a & {4{b[0]}}};
  row row1 (a, b[1], s0, {s1, product[1]});
  row row2 (a, b[2], s1, {s2, product[2]});
  row row3 (a, b[3], s2, product[7:3]);
endmodule
