// Clocks the module "core" until it has given WORDS words, and prints their checksum.
module driver;
  parameter WIDTH = 1;
  parameter WORDS = 1;

  reg clk = 0, rst = 1;
  wire [WIDTH-1:0] data;
  wire valid;
  reg [63:0] sum = 0;
  integer words = 0;

  core dut (.clk(clk), .rst(rst), .en(1'b1), .data(data), .valid(valid));

  initial begin
    #1 clk = 1;
    #1 clk = 0;
    rst = 0;
    while (words < WORDS) begin
      #1 if (valid) begin
        sum = 3 * sum + data;
        words = words + 1;
      end
      clk = 1;
      #1 clk = 0;
    end
    $display("%h", sum);
  end
endmodule
