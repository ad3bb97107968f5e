package synth

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"io"
	"maps"
	"os"
	"path/filepath"
	"text/template"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
)

//go:embed harness.v.tmpl
var harnessText string

var harnessTemplate = template.Must(template.New("").Parse(harnessText))

// A harness puts a register on every port of a core, so that all its paths are timed.
type harness struct {
	Name            string
	Inputs, Outputs []port
	OnPins          bool
}

type port struct {
	Name string
	High int // its top bit
}

func (j job) harness() harness {
	pins := 1
	ports := func(of []netlist.Port) (all []port) {
		for _, p := range of {
			all, pins = append(all, port{p.Name, j.netlist.Width(p.Net) - 1}), pins+j.netlist.Width(p.Net)
		}
		return all
	}
	h := harness{Name: j.name, Inputs: ports(j.netlist.Inputs), Outputs: ports(j.netlist.Outputs)}
	h.OnPins = pins <= j.device.pins
	return h
}

// synthesizeHarness leaves the core in its harness in harness.json, ready to place.
func (j job) synthesizeHarness(ctx context.Context, h harness) error {
	source := outfile.File{Name: "harness.v", Write: func(w io.Writer) error { return harnessTemplate.Execute(w, h) }}
	if err := outfile.Write(ctx, j.Dir, true, source); err != nil {
		return err
	}
	top := j.name + "_harness"
	if _, err := j.Run(ctx, "yosys", "-q", "-p", "read_verilog core.v harness.v; "+j.script+" -top "+top+" -json harness.json"); err != nil {
		return err
	}
	text, err := os.ReadFile(filepath.Join(j.Dir, "harness.json"))
	if err != nil {
		return errNoNetlist
	}
	if !bytes.Contains(text, []byte(scopeInfo)) {
		return nil
	}
	if text, err = rewrite(text, []string{"modules", top, "cells"}, deleteScopes); err != nil {
		return errNoNetlist
	}
	return outfile.Write(ctx, j.Dir, true, outfile.Bytes("harness.json", text))
}

type object = map[string]json.RawMessage

func deleteScopes(cells object) {
	maps.DeleteFunc(cells, func(_ string, text json.RawMessage) bool {
		var cell struct{ Type string }
		return json.Unmarshal(text, &cell) == nil && cell.Type == scopeInfo
	})
}

// rewrite changes the object at a path of keys in some JSON, and keeps all else.
func rewrite(text []byte, path []string, change func(object)) (_ []byte, err error) {
	var o object
	if err := json.Unmarshal(text, &o); err != nil {
		return nil, err
	}
	if len(path) == 0 {
		change(o)
		return json.Marshal(o)
	}
	inner, err := rewrite(o[path[0]], path[1:], change)
	if err != nil {
		return nil, err
	}
	o[path[0]] = inner
	return json.Marshal(o)
}
