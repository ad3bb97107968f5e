package testbench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
	"github.com/lfsrsim/lfsrsim/internal/tool"
)

// Gates returns the module as Yosys's JSON netlist: flattened, in gates of one bit, with plain
// flip-flops whose enables and resets have become logic. VHDL goes through GHDL first.
func (m *Module) Gates(ctx context.Context, timeout time.Duration) ([]byte, error) {
	r, err := m.read(ctx, timeout, "", "proc -norom; flatten; memory; techmap; opt_clean; async2sync; dffunmap; techmap; opt_clean")
	return r.Netlist, err
}

// A View is one way to turn a module into gates.
type View uint8

// The views.
const (
	AsWritten   View = iota // gate for gate, as a synthesis tool reads the text
	AsSimulated             // the same, but with the code that is hidden from synthesis
	AsICE40                 // after synth_ice40
)

// A Reading is a module's gates, and what stands between them and its text.
type Reading struct {
	Netlist []byte // Yosys's JSON
	TwoWays bool   // the text has code for only simulation, or only synthesis
	Doubt   string // why the gates may not be what the text means, or ""
}

// Yosys's own mapping of an index that varies gives some value for one that is out of range. This
// one leaves it unknown.
var indexMap = outfile.Bytes("lfsrsim_index.map", []byte(`module \$shiftx (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire back = B_SIGNED && B[B_WIDTH-1];
  wire [A_WIDTH-1:0] all = {A_WIDTH{1'b1}};
  wire [Y_WIDTH-1:0] value = back ? A << -B : A >> B, known = back ? all << -B : all >> B;
  genvar i;
  for (i = 0; i < Y_WIDTH; i = i + 1) assign Y[i] = known[i] ? value[i] : 1'bx;
endmodule
`))

// Read returns gates for a proof. Unlike [Module.Gates] it simplifies nothing, so asynchronous
// resets, latches, unknown values and second drivers are all still there to be seen.
func (m *Module) Read(ctx context.Context, view View, timeout time.Duration) (Reading, error) {
	dialect, passes := "", "proc -norom -noopt; flatten; insbuf; memory_collect; memory_map; techmap -map "+indexMap.Name+"; techmap"
	twoWays, doubt := m.hiddenCode()
	switch view {
	case AsSimulated:
		m, dialect = m.unhidden(), "-nosynthesis "
	case AsICE40:
		passes = "synth_ice40 -top " + m.Name
	}
	r, err := m.read(ctx, timeout, dialect, passes)
	r.TwoWays, r.Doubt = twoWays, cmp.Or(doubt, r.Doubt)
	return r, err
}

func (m *Module) read(ctx context.Context, timeout time.Duration, flags, passes string) (r Reading, err error) {
	if err := tool.Yosys.Require(ctx, timeout); err != nil {
		return r, err
	}
	w, err := tool.NewWorkspace(timeout)
	if err != nil {
		return r, err
	}
	defer w.Close()
	files, folders := m.copies("")
	if err := outfile.Write(ctx, w.Dir, true, append(files, indexMap)...); err != nil {
		return r, err
	}
	var names, includes []string
	for i, f := range files {
		// A Yosys script cannot quote every path, so each folder is reached through a link.
		link := fmt.Sprint("include", i)
		if names = append(names, f.Name); os.Symlink(folders[i], filepath.Join(w.Dir, link)) == nil {
			includes = append(includes, "-I"+link)
		}
	}
	if m.Language == hdlgen.VHDL {
		if names, r.Doubt, err = m.translate(ctx, w, names); err != nil {
			return r, err
		}
	}
	script := flags + strings.Join(slices.Concat(includes, names), " ") + "; hierarchy -check -top " + m.Name + "; " + passes + "; write_json gates.json"
	for _, dialect := range []string{"read_verilog ", "read_verilog -sv "} {
		if _, err = w.Run(ctx, "yosys", "-q", "-p", dialect+script); !refused(err) {
			break
		}
	}
	if err != nil {
		return r, blame(ctx, w, tool.Yosys, err)
	}
	if r.Netlist, err = os.ReadFile(filepath.Join(w.Dir, "gates.json")); err != nil {
		return r, fmt.Errorf("%w: Yosys wrote no netlist", ErrToolBroke)
	}
	return r, nil
}

func refused(err error) bool {
	_, exited := errors.AsType[*tool.ExitError](err)
	return exited
}

// asRefusal blames the user's file, rather than the tool, when the tool ran to its end.
func asRefusal(err error, title string) error {
	if exit, ok := errors.AsType[*tool.ExitError](err); ok {
		return fmt.Errorf("%s cannot compile the design%s", title, tool.Excerpt(exit.Output))
	}
	return err
}

// blame is asRefusal, unless the tool is so broken that it cannot even give its version.
func blame(ctx context.Context, w *tool.Workspace, t tool.Tool, err error) error {
	if refused(err) && t.VersionOf(ctx, w.Timeout) == "" {
		return err
	}
	return asRefusal(err, t.Title)
}
