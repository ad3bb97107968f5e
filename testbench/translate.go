package testbench

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/outfile"
	"github.com/lfsrsim/lfsrsim/internal/tool"
)

// translate has GHDL turn VHDL files into Verilog, mends that, and returns its file. The
// doubt names anything in it that GHDL is not known to translate rightly.
func (m *Module) translate(ctx context.Context, w *tool.Workspace, names []string) (_ []string, doubt string, err error) {
	if err := tool.GHDLSynth.Require(ctx, w.Timeout); err != nil {
		return nil, "", err
	}
	synthesize := func(language string) (text string, err error) {
		for _, modern := range []bool{false, true} {
			args := slices.Concat([]string{"--synth"}, ghdlFlags(job{foreign: true}, modern), []string{"--out=" + language}, names, []string{"-e", m.Name})
			if text, err = w.Output(ctx, "ghdl", args...); !refused(err) {
				break
			}
		}
		return text, blame(ctx, w, tool.GHDL, err)
	}
	text, err := synthesize("verilog")
	if err != nil {
		return nil, "", err
	}
	if caseWithoutDefault.MatchString(text) {
		vhdl, err := synthesize("vhdl")
		if err != nil {
			return nil, "", err
		}
		text = restoreDefaults(text, vhdl)
	}
	text = vhdlString.ReplaceAllStringFunc(text, func(s string) string { return fmt.Sprint(len(s)-2, "'b", s[1:len(s)-1]) })
	text = signedShift.ReplaceAllString(text, "$1 >>> ")
	// GHDL keeps the entity's letter case, which matters to Verilog.
	text = regexp.MustCompile(`(?im)^module `+regexp.QuoteMeta(m.Name)+`\b`).ReplaceAllLiteralString(text, "module "+m.Name)
	const name = "translated_by_ghdl.v"
	return []string{name}, untrusted(text), outfile.Write(ctx, w.Dir, true, outfile.Bytes(name, []byte(text)))
}

var (
	// GHDL 2.0 prints a constant of over 32 bits as a VHDL string, which Verilog takes for ASCII.
	vhdlString = regexp.MustCompile(`"[01XZxz]+"`)

	// It prints an arithmetic shift as a logical one.
	signedShift = regexp.MustCompile(`(= \$signed\([^()]+\)) >> `)

	// It also leaves the "others" arm out of a case, which makes a latch. Its VHDL of the same
	// netlist has the arm, and the same names, which are unique in the design.
	caseWithoutDefault = regexp.MustCompile(`(?m)^( +case \((\w+)\)\n(?: +\d+'b[01]+: (\w+) <= .*;\n)+)( +endcase)$`)
	selectWithOthers   = regexp.MustCompile(`(?m)^ +with (\w+) select (\w+) <=\n(?: +.* when "[01]+",\n)* +(.*) when others;$`)
	othersValue        = regexp.MustCompile(`^(?:(\w+|"[01XZ]+")|'([01XZ])'|\((\d+) downto 0 => '([01XZ])'\))$`)
)

// restoreDefaults copies each "others" arm into the Verilog. A case whose arm is in any doubt
// stays a latch, about which nothing is proved.
func restoreDefaults(verilog, vhdl string) string {
	defaults := map[[2]string]string{}
	for _, found := range selectWithOthers.FindAllStringSubmatch(vhdl, -1) {
		key, value := [2]string{found[1], found[2]}, othersValue.FindStringSubmatch(found[3])
		switch {
		case value == nil:
		case value[2] != "":
			defaults[key] = "1'b" + value[2]
		case value[3] != "":
			defaults[key] = fmt.Sprintf("{(%s+1){1'b%s}}", value[3], value[4])
		case !strings.HasPrefix(value[1], "wrap_"):
			defaults[key] = value[1]
		case !strings.Contains(verilog, value[1]): // GHDL's name for a port, and not the user's own
			defaults[key] = strings.TrimPrefix(value[1], "wrap_")
		}
	}
	return caseWithoutDefault.ReplaceAllStringFunc(verilog, func(block string) string {
		found := caseWithoutDefault.FindStringSubmatch(block)
		if value, ok := defaults[[2]string{found[2], found[3]}]; ok {
			return fmt.Sprintf("%s      default: %s <= %s;\n%s", found[1], found[3], value, found[4])
		}
		return block
	})
}

// Signed arithmetic, division, arrays and indices that vary are where Verilog's rules part from
// VHDL's, so a slip there could hide from a simulation. Plain logic and unsigned sums cannot.
var (
	comment  = regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*`)
	doubtful = regexp.MustCompile(`\$signed| [/%*] |\[[^\]]*[A-Za-z_][^\]]*\]`)
)

func untrusted(verilog string) string {
	if doubtful.MatchString(comment.ReplaceAllString(verilog, "")) {
		return "the VHDL has signed arithmetic, a product, a quotient or an index that varies, which GHDL may turn into the wrong gates"
	}
	return ""
}
