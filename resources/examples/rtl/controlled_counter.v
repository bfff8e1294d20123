// A counter that runs up or down to a limit. The strobe's rising edge takes a command, and its
// falling edge the limit. After Lam's controlled counter.
module controlled_counter (
    input            clock,
    input            strobe,
    input      [1:0] command,
    input      [1:0] data,
    output reg [1:0] count
);
  localparam CLEAR = 3, LOAD = 2, UP = 1, DOWN = 0;
  reg [3:0] action;
  reg [1:0] limit;

  always @(posedge strobe)
    case (command)
      2'd0: action <= 4'b1000;
      2'd1: action <= 4'b0100;
      2'd2: action <= 4'b0010;
      2'd3: action <= 4'b0001;
    endcase

  always @(negedge strobe) if (action[LOAD]) limit <= data;

  always @(posedge clock or posedge action[CLEAR])
    if (action[CLEAR]) count <= 2'd0;
    else if (action[UP] && !(count == limit)) count <= count + 2'd1;
    else if (action[DOWN] && !(count == limit)) count <= count - 2'd1;
endmodule
