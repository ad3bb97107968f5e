package verify

import (
	"cmp"
	"context"
	"slices"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
	"github.com/lfsrsim/lfsrsim/internal/shell"
)

// A Core is a design built as hardware.
type Core struct {
	design  *catalog.Design
	options circuit.Options
	name    string // "" for the design's default
	netlist *circuit.Netlist
	info    *catalog.Info

	exactReset bool // someone else's module must have just this reset style
}

// NewCore builds a design's netlist and derives its period. An empty name gives the module
// the design's default.
func NewCore(ctx context.Context, d *catalog.Design, o circuit.Options, name string) (*Core, error) {
	n, err := d.Circuit(o)
	if err != nil {
		return nil, err
	}
	info, err := d.Info(ctx, catalog.InfoOptions{Brief: true})
	if err != nil {
		return nil, err
	}
	return &Core{design: d, options: o, name: name, netlist: n, info: info}, nil
}

// Name returns the name of the module.
func (c *Core) Name() string { return cmp.Or(c.name, c.design.ModuleName()) }

// Netlist returns the circuit.
func (c *Core) Netlist() *circuit.Netlist { return c.netlist }

// Info returns the design's recurrence, period and warnings.
func (c *Core) Info() *catalog.Info { return c.info }

// HDL returns the core, with a header that describes it and says how to regenerate it. Its
// first line has a stamp, by which an edit is noticed before the file is replaced.
func (c *Core) HDL(language hdlgen.Language) ([]byte, error) {
	return c.stamped(hdlgen.Emit(c.netlist, c.printing(language)))
}

// instance returns an instantiation of the core, to paste into a design.
func (c *Core) instance(language hdlgen.Language) ([]byte, error) {
	return c.stamped(hdlgen.Instance(c.netlist, c.printing(language)))
}

func (c *Core) stamped(text []byte, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	stamped, err := outfile.Bytes("", text).Stamped("core of " + c.design.Name())
	if err != nil {
		return nil, err
	}
	return stamped.Bytes()
}

func (c *Core) printing(language hdlgen.Language) hdlgen.Options {
	args := slices.Concat([]string{"hdl"}, c.design.Args(), c.options.Args())
	if language != hdlgen.Verilog {
		args = append(args, "--lang", language.String())
	}
	if c.name != "" {
		args = append(args, "--name", c.name)
	}
	o := hdlgen.Options{Language: language, Name: c.Name(), Command: shell.Command(args...)}
	for _, fact := range c.info.Facts {
		if fact.Brief && c.tells(fact.Label) {
			o.Notes = append(o.Notes, circuit.Note{Topic: fact.Label, Text: fact.Text})
		}
	}
	for _, warning := range c.info.Warnings {
		o.Notes = append(o.Notes, circuit.Note{Topic: "Warning", Text: warning})
	}
	return o
}

// tells reports whether a fact about the design belongs in the header of its core.
func (c *Core) tells(label string) bool {
	switch label {
	case "State", "Seed": // the seed's own notes say where a core starts, and a checker starts from the line
		return c.netlist.Seeding == nil && c.design.Role() != catalog.Checker
	case "Output":
		return c.design.Role() != catalog.Counter
	}
	return true
}
