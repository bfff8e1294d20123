// Two bits that count up, with an asynchronous clear. After Lam's simple counter.
module counter (
    input            clock,
    input            clear,
    output reg [1:0] count
);
  always @(posedge clock or posedge clear)
    if (clear) count <= 2'd0;
    else count <= count + 2'd1;
endmodule
