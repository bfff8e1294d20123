// Sends a byte on one wire: a start bit, eight data bits, parity and a stop bit.
module serial_sender (
    input        clock,
    input        reset,
    input        start,
    input  [7:0] data,
    output reg   line,
    output       busy
);
  localparam IDLE = 2'd0, DATA = 2'd1, PARITY = 2'd2, STOP = 2'd3;
  reg  [1:0] state;
  reg  [2:0] sent;
  reg  [7:0] shifter;
  reg        parity;
  wire       tick;

  divider bit_clock (.clock(clock), .restart(reset || !busy), .tick(tick));

  assign busy = state != IDLE;

  always @(posedge clock)
    if (reset) begin
      state <= IDLE;
      line  <= 1'b1;
    end else
      case (state)
        IDLE:
          if (start) begin
            shifter <= data;
            parity  <= ^data;
            sent    <= 3'd0;
            line    <= 1'b0;
            state   <= DATA;
          end
        DATA:
          if (tick) begin
            line    <= shifter[0];
            shifter <= shifter >> 1;
            sent    <= sent + 3'd1;
            if (sent == 3'd7) state <= PARITY;
          end
        PARITY:
          if (tick) begin
            line  <= parity;
            state <= STOP;
          end
        default:
          if (tick) begin
            line  <= 1'b1;
            state <= IDLE;
          end
      endcase
endmodule

module divider (
    input  clock,
    input  restart,
    output tick
);
  reg [1:0] phase;

  assign tick = phase == 2'd2;

  always @(posedge clock) phase <= restart || tick ? 2'd0 : phase + 2'd1;
endmodule
