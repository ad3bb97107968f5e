package main

import (
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/stretchr/testify/require"
)

// Each bench prints the first words of one instance, in binary. They take the top bit of data, and
// the generic map or parameter list.
const (
	streamBenchVerilog = `module tb;
  reg clk = 0, rst = 1;
  wire [%d:0] data;
  wire valid;
  core %s dut (.clk(clk), .rst(rst), .en(1'b1), .data(data), .valid(valid));
  initial begin
    repeat (60) begin
      #1 if (!rst && valid) $display("word %%b", data);
      clk = 1;
      #1 {clk, rst} = 0;
    end
  end
endmodule
`
	streamBenchVHDL = `library ieee;
use ieee.std_logic_1164.all;
entity tb is end;
architecture bench of tb is
  signal clk : std_logic := '0';
  signal rst : std_logic := '1';
  signal valid : std_logic;
  signal data : std_logic_vector(%d downto 0);
begin
  dut : entity work.core %s port map (clk => clk, rst => rst, en => '1', data => data, valid => valid);
  process begin
    for i in 1 to 60 loop
      wait for 1 ns;
      if rst = '0' and valid = '1' then report "word " & to_string(data); end if;
      clk <= '1';
      wait for 1 ns;
      clk <= '0';
      rst <= '0';
    end loop;
    wait;
  end process;
end;
`
)

func TestParameterChoosesTheStream(t *testing.T) {
	t.Parallel()
	testtools.Require(t, "iverilog", "ghdl")
	const count, chosen, words = 5, 3, 20
	for _, c := range []struct {
		design, core string
		width        int
	}{
		{"prbs31 -w 32", "", 32},
		{"pcie3 -w 8 --xnor", "--reset async", 8},
		{"taus88", "--recover", 32},
		{"xorshift64star", "", 64},
		{"gps-ca:prn=7 -w 2", "--optimize area", 2},
		{"lcg64", "", 64},
		{"mrg32k3a", "", 32},
	} {
		for _, l := range []struct{ name, extension, bench, override, run string }{
			{"verilog", "v", streamBenchVerilog, "#(.STREAM(%d))", "iverilog -g2001 -o tb core.v tb.v && vvp tb"},
			{"vhdl", "vhd", streamBenchVHDL, "generic map (STREAM => %d)", "ghdl -c --std=08 core.vhd tb.vhd -r tb"},
		} {
			t.Run(c.design+" "+l.name, func(t *testing.T) {
				dir, design := t.TempDir(), fmt.Sprint(c.design, " --streams ", count)
				mustRun(t, dir, fmt.Sprintf("lfsrsim hdl %s %s --stream %d --name core --lang %s >core.%s", design, c.core, chosen, l.name, l.extension))
				simulate := func(override string) (string, int) {
					require.NoError(t, os.WriteFile(filepath.Join(dir, "tb."+l.extension), fmt.Appendf(nil, l.bench, c.width-1, override), 0o600))
					stdout, stderr, status := shellRun(t, dir, l.run)
					return stdout + stderr, status
				}
				for k, override := range map[int]string{chosen: "", 0: fmt.Sprintf(l.override, 0), 1: fmt.Sprintf(l.override, 1), 4: fmt.Sprintf(l.override, 4)} {
					output, status := simulate(override)
					require.Zero(t, status, output)
					var got []string
					for _, match := range regexp.MustCompile(`word (\w+)`).FindAllStringSubmatch(output, words) {
						word, _ := new(big.Int).SetString(match[1], 2)
						got = append(got, word.String())
					}
					require.Equal(t, strings.Fields(mustRun(t, dir, fmt.Sprintf("lfsrsim gen %s --stream %d -n %d", design, k, words))), got, "stream %d", k)
				}
				output, status := simulate(fmt.Sprintf(l.override, count))
				require.NotZero(t, status, "a stream that does not exist")
				require.NotContains(t, output, "word ")
			})
		}
	}
}
