package verify

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// What a reviewer would send back, each with a line that shows it.
var rejected = []struct{ pattern, example string }{
	{`(?i)\b(n\d+|\w+_(is|to)\d+|(plus|minus)\d*_[qd]|level\d)\b *(=|<=|;|:)`, "wire n0 = a;"},
	{`(\w+\[\d+\]),\s+\w+\[\d+\],\s+\w+\[\d+\],\s+\w+\[\d+\],\s+\w+\[\d+\], +byte_en`, "{byte_en[7], byte_en[7], byte_en[7], byte_en[7], byte_en[7], byte_en[7]"},
	{`\{[67]\{byte_en|\([56] downto 0 => byte_en`, "{{7{byte_en[2]}}, byte_en[2:1], {6{byte_en[1]}}"},
	{`(?m)^ *(&|\+|and|or|xor|\^)( |$)`, "        + 22853;"},
	{`== 1'b1|_MULTIPLIER`, "(pattern == 1'b1) ? FIRST_STATE_MULTIPLIER : a"},
	{`<= \(\w+ (&|and) \w+\) (&|and) (~|not )`, "x <= (en & in_lock_q) & ~lose;"},
	{`~\w+(\[[\d:]+\])? ==`, "~history_q[30:8] == 23'h000000"},
	{`(?m)^ +process\b`, "  process (clk)"},
	{`std_logic_vector\((resize\()?unsigned\(|unsigned\(std_logic_vector`, "std_logic_vector(unsigned(x) + 1)"},
	{`'1' when \w+(\(\d+\))? = '[01]' else '0'`, "x <= '1' when y = '1' else '0';"},
	{`"0+" & x"0+"|[:<]= x"0+";`, `("000" & x"0000000")`},
	{`(?m)^ *(//|--) [*|]`, "// * Design"},
	{`\b1 (bits|words|clocks|shifts|lanes|bytes|errors)\b`, "1 bits a clock"},
	{`(?m)^ *(function|for|initial|while)\b`, "  function f;"},
}

func TestEmittedHDLPassesReview(t *testing.T) {
	for _, r := range rejected {
		require.Regexp(t, r.pattern, r.example)
	}
	cases := slices.Concat(everyOption, seeded, []coreCase{
		{"mt19937", catalog.Options{}, circuit.Options{Load: true, AXIS: true}},
		{"mrg32k3a", catalog.Options{}, circuit.Options{Load: true, Recover: true, ExposeState: true, Optimize: circuit.OptimizeArea}},
		{"randu", catalog.Options{}, circuit.Options{Load: true, Recover: true}},
		{"gps-ca", catalog.Options{}, circuit.Options{Load: true, Recover: true, AXIS: true}},
		{"crc8-smbus", catalog.Options{Width: 1}, circuit.Options{}},
		{"crc8-smbus", catalog.Options{}, circuit.Options{ByteEnable: true}},
		{"crc8-smbus", catalog.Options{Width: 24}, circuit.Options{ByteEnable: true}},
		{"prbs31", catalog.Options{Width: 40, Patterns: sixPatterns}, circuit.Options{Inject: true}},
		{"prbs7", catalog.Options{Role: catalog.Checker, Width: 32, Patterns: []string{"prbs9"}}, circuit.Options{NoEnable: true}},
		{"taps:4,3,2", catalog.Options{Role: catalog.Checker, Width: 3}, circuit.Options{}},
		{"counter:n=2", catalog.Options{}, circuit.Options{Load: true}},
	})
	for _, c := range cases {
		core := newCore(t, c.design, c.d, c.o)
		for _, language := range hdlgen.Languages() {
			bytes, err := core.HDL(language)
			require.NoError(t, err)
			text, what := string(bytes), slices.Concat(core.design.Args(), c.o.Args())
			for _, r := range rejected {
				assert.Empty(t, regexp.MustCompile(r.pattern).FindString(text), "%v in %v", what, language)
			}
			header, _, _ := strings.Cut(text, "\n\n")
			topics := regexp.MustCompile(`(?m)^.. [A-Z][\w-]+( \w+)?  `).FindAllString(header, -1)
			assert.Len(t, slices.Compact(slices.Sorted(slices.Values(topics))), len(topics), "%v repeats a topic", what)
			assert.Contains(t, header, "LUT size")
		}
	}
}

func TestRegistersThatMoveTogetherShareAProcess(t *testing.T) {
	core := newCore(t, "mrg32k3a", catalog.Options{}, circuit.Options{ExposeState: true})
	require.Greater(t, len(core.netlist.Registers), 20)
	for language, start := range map[hdlgen.Language]string{hdlgen.Verilog: "always @", hdlgen.VHDL: ": process"} {
		text, err := core.HDL(language)
		require.NoError(t, err)
		require.Equal(t, 3, strings.Count(string(text), start))
	}
}

func TestAHeaderTellsOnlyOfWhatTheCoreHas(t *testing.T) {
	for untrue, c := range map[string]coreCase{
		"// State ":   {"prbs7", catalog.Options{Role: catalog.Checker}, circuit.Options{}},
		"// Output ":  {"counter:n=10", catalog.Options{}, circuit.Options{}},
		"step, hold":  {"prbs7", catalog.Options{}, circuit.Options{NoEnable: true}},
		"reset, step": {"prbs7", catalog.Options{}, circuit.Options{Reset: circuit.ResetNone}},
	} {
		text, err := newCore(t, c.design, c.d, c.o).HDL(hdlgen.Verilog)
		require.NoError(t, err)
		require.NotContains(t, string(text), untrue)
	}
}

func TestALongLineBreaksOutsideItsTerms(t *testing.T) {
	core := newCore(t, "prbs7", catalog.Options{Role: catalog.Checker, Width: 8}, circuit.Options{})
	text, err := core.HDL(hdlgen.VHDL)
	require.NoError(t, err)
	require.Regexp(t, `&\n {8}\(history_q`, string(text))
	require.NotRegexp(t, ` xor\n`, string(text))
}
