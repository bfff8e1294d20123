// A strobed byte that reads as all ones unless it is selected. After Lam's 8-bit register.
module byte_register (
    input      [7:0] data_in,
    input            strobe,
    input            select,
    input            select_n,
    output reg [7:0] data_out
);
  reg  [7:0] held;
  wire       selected = select & ~select_n;

  always @(posedge strobe) held <= data_in;

  always @*
    if (selected) data_out = held;
    else data_out = 8'hff;
endmodule
