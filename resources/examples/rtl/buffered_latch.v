// An input or output port with a service request, like Intel's 8212. After Lam's model, but
// clear_n is active low for the data too.
module buffered_latch (
    input      [7:0] data_in,
    input            select_n,
    input            select,
    input            mode,
    input            strobe,
    input            clear_n,
    output reg [7:0] data_out,
    output           interrupt_n
);
  reg  [7:0] held;
  reg        served;

  wire       selected = ~select_n & select;
  wire       transparent = selected & mode | strobe & ~mode;
  wire       armed = ~selected & clear_n;
  wire       driving = selected | mode;

  always @*
    if (!clear_n) held = 8'h00;
    else if (transparent) held = data_in;

  always @*
    if (driving) data_out = held;
    else data_out = 8'hff;

  always @(posedge strobe or negedge armed)
    if (!armed) served <= 1'b1;
    else served <= 1'b0;

  assign interrupt_n = ~selected & served;
endmodule
