package testbench

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/internal/tool"
	"golang.org/x/sync/errgroup"
)

// A Target is an FPGA family that Yosys can synthesize for.
type Target string

// The targets. Only ICE40 can also be placed and routed.
const (
	ICE40  Target = "ice40"
	Xilinx Target = "xilinx"
)

// SynthOptions adjust [Synthesize].
type SynthOptions struct {
	Target  Target        // "" means ICE40
	Seeds   int           // placements to take the median Fmax of; 0 for area only
	Timeout time.Duration // for each program; 0 means 10 minutes
}

// A Synthesis is what a core costs, and the JSON of lfsrsim synth.
type Synthesis struct {
	Target    Target         `json:"target"`
	LUTs      int            `json:"luts"`
	FlipFlops int            `json:"flip_flops"`
	Carries   int            `json:"carries"`
	RAMs      int            `json:"ram_blocks"`
	DSPs      int            `json:"dsp_blocks"`
	Cells     map[string]int `json:"cells"`

	Fmax     *float64  `json:"fmax_mhz"` // the median; null if it was not measured
	FmaxRuns []float64 `json:"fmax_runs"`
	Timing   string    `json:"timing"` // how Fmax was measured, or why it was not

	Tools        string  `json:"tools"`
	YosysSeconds float64 `json:"yosys_seconds"`

	// Netlist is the synthesized core, as Verilog on the target's cells.
	Netlist []byte `json:"-"`
}

// Synthesize measures a netlist's area with Yosys, and on iCE40 its clock rate with nextpnr.
func Synthesize(ctx context.Context, n *netlist.Netlist, name string, o SynthOptions) (*Synthesis, error) {
	s := &Synthesis{Target: o.Target, FmaxRuns: []float64{}, Timing: "not measured"}
	if o.Target == "" {
		s.Target = ICE40
	} else if o.Target != ICE40 && o.Target != Xilinx {
		return nil, fmt.Errorf("unknown target %q", o.Target)
	}
	if o.Seeds < 0 || o.Seeds > 100 {
		return nil, errors.New("the number of seeds must be from 0 to the limit of 100")
	}
	place := s.Target == ICE40 && o.Seeds > 0
	if err := tool.Yosys.Find(); err != nil {
		return nil, err
	} else if err := tool.NextPNR.Find(); place && err != nil {
		return nil, setting.Errorf("%w; or measure only the area, with {seeds} 0", err)
	}
	core, err := hdlgen.Emit(n, hdlgen.Options{Name: name})
	if err != nil {
		return nil, err
	}
	w, err := tool.NewWorkspace(o.Timeout)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	if err := outfile.Write(ctx, w.Dir, true, outfile.Bytes("core.v", core)); err != nil {
		return nil, err
	}
	s.Tools = "Yosys " + tool.Yosys.VersionOf(ctx, o.Timeout)
	if err := s.measureArea(ctx, w, name); err != nil {
		return nil, err
	}
	if s.Target == Xilinx {
		s.Timing = "not measured: there is no free place and route for this target"
	} else if place {
		s.Tools += ", nextpnr " + tool.NextPNR.VersionOf(ctx, o.Timeout)
		err = s.measureFmax(ctx, w, n, name, o.Seeds)
	}
	return s, err
}

// cellKinds sorts the cells of both targets. A shift register or distributed RAM uses LUTs.
var cellKinds = regexp.MustCompile(`^(?:(SB_LUT4|LUT\d|INV|SRL.*|RAM\d.*)|(SB_DFF.*|FD.*)|(SB_CARRY|CARRY\d)|(SB_RAM.*|RAMB.*)|(SB_MAC16|DSP.*))$`)

func (s *Synthesis) measureArea(ctx context.Context, w *tool.Workspace, name string) error {
	script := "synth_ice40"
	if s.Target == Xilinx {
		script = "synth_xilinx -noiopad -noclkbuf"
	}
	start := time.Now()
	if _, err := w.Run(ctx, "yosys", "-q", "-p", "read_verilog core.v; "+script+" -top "+name+"; write_json cells.json; splitnets; write_verilog -noattr cells.v"); err != nil {
		return err
	}
	s.YosysSeconds = time.Since(start).Seconds()
	var design struct {
		Modules map[string]struct {
			Cells map[string]struct{ Type string }
		}
	}
	text, err := os.ReadFile(filepath.Join(w.Dir, "cells.json"))
	if err == nil {
		err = json.Unmarshal(text, &design)
	}
	if err == nil {
		s.Netlist, err = os.ReadFile(filepath.Join(w.Dir, "cells.v"))
	}
	if _, ok := design.Modules[name]; err != nil || !ok {
		return fmt.Errorf("%w: Yosys wrote no netlist", ErrToolBroke)
	}
	s.Cells = map[string]int{}
	for _, cell := range design.Modules[name].Cells {
		s.Cells[cell.Type]++
		if m := cellKinds.FindStringSubmatch(cell.Type); m != nil {
			*[]*int{&s.LUTs, &s.FlipFlops, &s.Carries, &s.RAMs, &s.DSPs}[slices.Index(m[1:], cell.Type)]++
		}
	}
	return nil
}

// The iCE40 HX8K in its CT256 package.
const devicePins, deviceCells, deviceRAMs = 206, 7680, 32

var fmaxLine = regexp.MustCompile(`Max frequency for clock +'.*': ([\d.]+) MHz`)

func (s *Synthesis) measureFmax(ctx context.Context, w *tool.Workspace, n *netlist.Netlist, name string, seeds int) error {
	const tooLarge = "not measured: with its ports registered, the core does not fit an iCE40 HX8K"
	if s.LUTs > deviceCells || s.FlipFlops > deviceCells || s.RAMs > deviceRAMs {
		s.Timing = tooLarge
		return nil
	}
	h := newHarness(n, name)
	var text bytes.Buffer
	if err := templates.ExecuteTemplate(&text, "harness.v.tmpl", h); err != nil {
		return err
	}
	if err := outfile.Write(ctx, w.Dir, true, outfile.Bytes("harness.v", text.Bytes())); err != nil {
		return err
	}
	if _, err := w.Run(ctx, "yosys", "-q", "-p", "read_verilog core.v harness.v; synth_ice40 -top "+name+"_harness -json harness.json"); err != nil {
		return err
	}
	runs := make([]float64, seeds)
	var group errgroup.Group
	group.SetLimit(4)
	for i := range runs {
		group.Go(func() error {
			log, err := w.Run(ctx, "nextpnr-ice40", "--hx8k", "--package", "ct256", "--json", "harness.json", "--seed", fmt.Sprint(i+1), "--timing-allow-fail")
			// The last figure is the one after routing.
			if found := fmaxLine.FindAllStringSubmatch(log, -1); err == nil && found != nil {
				runs[i], err = strconv.ParseFloat(found[len(found)-1][1], 64)
			} else if err == nil {
				err = fmt.Errorf("%w: nextpnr gave no clock rate%s", ErrToolBroke, tool.Excerpt(log))
			}
			return err
		})
	}
	err := group.Wait()
	if exit, ok := errors.AsType[*tool.ExitError](err); ok && (strings.Contains(exit.Output, "Unable to place") || strings.Contains(exit.Output, "Failed to expand region")) {
		s.Timing = tooLarge
		return nil
	} else if err != nil {
		return err
	}
	sorted := slices.Sorted(slices.Values(runs))
	s.FmaxRuns, s.Fmax = runs, new((sorted[(seeds-1)/2]+sorted[seeds/2])/2)
	s.Timing = fmt.Sprintf("iCE40 HX8K, ports registered, median of %d seeds", seeds)
	if seeds == 1 {
		s.Timing = "iCE40 HX8K, ports registered, one seed"
	}
	if !h.OnPins {
		s.Timing += "; the ports outnumber the pins, so only the controls have them"
	}
	return nil
}

// A harness puts a register on every port of a core, so that all its paths are timed.
type harness struct {
	Name            string
	Inputs, Outputs []Port
	OnPins          bool
}

func newHarness(n *netlist.Netlist, name string) harness {
	h, pins := harness{Name: name}, 1
	h.Inputs, h.Outputs = Ports(n)
	for _, p := range slices.Concat(h.Inputs, h.Outputs) {
		pins += p.Width
	}
	h.OnPins = pins <= devicePins
	return h
}
