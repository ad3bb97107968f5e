package testbench

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRestoreDefaultsLeavesADoubtfulArmOut(t *testing.T) {
	const verilog = "  wire wrap_own;\n    case (n1_o)\n      2'b10: n2_o <= a;\n      2'b01: n2_o <= b;\n    endcase\n"
	for others, want := range map[string]string{
		"n3_o":                "n3_o",
		"wrap_Port":           "Port",
		"'1'":                 "1'b1",
		"(7 downto 0 => 'X')": "{(7+1){1'bX}}",
		"wrap_own":            "", // the user's signal, or a port named own
		"n3_o (1)":            "",
	} {
		got := restoreDefaults(verilog, "  with n1_o select n2_o <=\n    a when \"10\",\n    b when \"01\",\n    "+others+" when others;\n")
		if want == "" {
			require.Equal(t, verilog, got)
		} else {
			require.Contains(t, got, "n2_o <= b;\n      default: n2_o <= "+want+";\n    endcase")
		}
	}
}
