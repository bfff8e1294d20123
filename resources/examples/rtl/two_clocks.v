// Two flip-flops in a row, each with its own clock. After Lam's model CKA.
module two_clocks (
    input  d,
    input  first_clock,
    input  second_clock,
    output both
);
  reg first, second;

  always @(posedge first_clock) first <= d;

  always @(posedge second_clock) second <= first;

  assign both = first & second;
endmodule
