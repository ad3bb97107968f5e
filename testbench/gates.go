package testbench

import (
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
	if err := tool.Yosys.Find(); err != nil {
		return nil, err
	}
	w, err := tool.NewWorkspace(timeout)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	files, folders := m.copies("")
	if err := outfile.Write(ctx, w.Dir, true, files...); err != nil {
		return nil, err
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
		if names, err = m.translate(ctx, w, names); err != nil {
			return nil, err
		}
	}
	read := strings.Join(slices.Concat(includes, names), " ")
	passes := "; hierarchy -check -top " + m.Name + "; proc -norom; flatten; memory; techmap; opt_clean; async2sync; dffunmap; techmap; opt_clean; write_json gates.json"
	for _, dialect := range []string{"read_verilog ", "read_verilog -sv "} {
		if _, err = w.Run(ctx, "yosys", "-q", "-p", dialect+read+passes); !refused(err) {
			break
		}
	}
	if err != nil {
		return nil, asRefusal(err, "Yosys")
	}
	text, err := os.ReadFile(filepath.Join(w.Dir, "gates.json"))
	if err != nil {
		return nil, fmt.Errorf("%w: Yosys wrote no netlist", ErrToolBroke)
	}
	return text, nil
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
