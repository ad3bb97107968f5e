package audit

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/internal/suggest"
	"github.com/lfsrsim/lfsrsim/testbench"
)

// usualNames are tried for each of our ports that the user has not mapped.
var usualNames = map[string]*regexp.Regexp{
	"clk":   regexp.MustCompile(`^(i_)?a?(clk|clock)(_i|_in)?$`),
	"rst":   regexp.MustCompile(`^(i_)?[as]?(rst|reset)(_i|_in)?$`),
	"rst_n": regexp.MustCompile(`^(i_)?(n_?(rst|reset)|[as]?(rst|reset)_?(n|b|ni))(_i)?$`),
	"en":    regexp.MustCompile(`^(i_)?(en|ena|enable|ce|clk_en|m_axis_tready)(_i)?$`),
	"data":  regexp.MustCompile(`^(data|m_axis_tdata)$`),
	"valid": regexp.MustCompile(`^(o_|m_axis_t)?valid(_o)?$`),
	"load":  regexp.MustCompile(`^load$`),
}

// controls are a module's ports, sorted by what they do.
type controls struct {
	names map[string]string // ours to theirs
	bits  map[string][]wire // by our name
	tied  map[wire]bool
}

func (n *netlist) findControls(w *testbench.Wiring) (*controls, error) {
	c := &controls{map[string]string{}, map[string][]wire{}, map[wire]bool{}}
	all := slices.Sorted(maps.Keys(n.Ports))
	taken := map[string]bool{}
	find := func(option setting.Name, key, name, direction string) (string, error) {
		if i := slices.IndexFunc(all, func(p string) bool { return strings.EqualFold(p, name) }); i >= 0 && w.Module.Language == hdlgen.VHDL {
			name = all[i]
		}
		if taken[name] || n.Ports[name].Direction != direction {
			return "", setting.Errorf("%s%s: there is no free %s %q; the ports are %s", option, key, direction, name, suggest.List(all, "and"))
		}
		taken[name] = true
		return name, nil
	}
	direction := func(ours string) string {
		return map[bool]string{true: "output", false: "input"}[ours == "data" || ours == "valid"]
	}
	for _, name := range slices.Sorted(maps.Keys(w.Ties)) {
		theirs, err := find("tie", "", name, "input")
		if err != nil {
			return nil, err
		}
		if w.Ties[name].BitLen() > len(n.Ports[theirs].Bits) {
			return nil, setting.Errorf("{tie} %s: %#x does not fit its %d bits", name, w.Ties[name], len(n.Ports[theirs].Bits))
		}
		for i, bit := range n.Ports[theirs].Bits {
			c.tied[bit] = w.Ties[name].Bit(i) == 1
		}
	}
	roles := slices.Sorted(maps.Keys(usualNames))
	for _, ours := range slices.Sorted(maps.Keys(w.Ports)) {
		if usualNames[ours] == nil {
			return nil, setting.Errorf("{port} %s: choose %s", ours, suggest.List(roles, "or"))
		}
		var err error
		if c.names[ours], err = find("port", " "+ours, w.Ports[ours], direction(ours)); err != nil {
			return nil, err
		}
	}
	for _, ours := range roles {
		for _, name := range all {
			if c.names[ours] == "" && !taken[name] && n.Ports[name].Direction == direction(ours) && usualNames[ours].MatchString(strings.ToLower(name)) {
				c.names[ours], taken[name] = name, true
			}
		}
	}
	outputs := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return taken[name] || n.Ports[name].Direction != "output" })
	if c.names["data"] == "" && len(outputs) != 1 {
		return nil, setting.Errorf("say which output is the sequence, with {port} data=NAME; the ports are %s", suggest.List(all, "and"))
	} else if c.names["data"] == "" {
		c.names["data"] = outputs[0]
	}
	for ours, theirs := range c.names {
		if c.bits[ours] = n.Ports[theirs].Bits; len(c.bits[ours]) != 1 && ours != "data" || len(c.bits[ours]) == 0 {
			return nil, setting.Errorf("%s is taken for %s, but is %d bits wide; use {port} or {tie}", theirs, ours, len(c.bits[ours]))
		}
	}
	return c, nil
}

// inputs returns the values of the inputs that are known.
func (c *controls) inputs(reset, enable bool) map[wire]bool {
	inputs := maps.Clone(c.tied)
	for ours, level := range map[string]bool{"rst": reset, "rst_n": !reset, "en": enable, "load": false} {
		for _, w := range c.bits[ours] {
			inputs[w] = level
		}
	}
	return inputs
}

// String writes the ports as --port takes them.
func (c *controls) String() string {
	var parts []string
	for _, ours := range []string{"data", "valid", "rst", "rst_n", "en", "load"} {
		if theirs := c.names[ours]; theirs != "" {
			parts = append(parts, ours+"="+theirs)
		}
	}
	return strings.Join(parts, ",")
}
