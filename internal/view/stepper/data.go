package stepper

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/suggest"
	"github.com/lfsrsim/lfsrsim/internal/view/inspect"
)

// offer puts the feed's current word on the inputs, and lets go of a feed that has ended.
func (c *core) offer() {
	if !c.feed.Offer(c.Sim, c.fed) {
		c.feed = nil
	}
}

// feeding returns the action that gives the core data from a cycle on, and enables it.
func feeding(cycle *big.Int, text string, feed *inspect.Feed) action {
	return editing(cycle, "feed "+elide(text, 40), func(m *moment) error {
		for _, c := range m.cores() {
			c.feed, c.fed = feed, 0
			if c.offer(); c.enable != nil {
				c.enable.SetBool(true)
			}
		}
		return nil
	})
}

// parseInput reads NAME=VALUE for any input, or else data.
func (s *subject) parseInput(ctx context.Context, cycle *big.Int, text string) (action, error) {
	name, value, isPair := strings.Cut(text, "=")
	if name = strings.ToLower(strings.TrimSpace(name)); !isPair || strings.ContainsAny(name, `:"`) {
		feed, err := inspect.ParseFeed(ctx, text, s.design, s.netlist)
		return feeding(cycle, text, feed), err
	}
	if names := s.inputNames(); !slices.Contains(names, name) {
		return nil, fmt.Errorf("the core has no input %s, only %s", number.Quote(name), suggest.List(names, "and"))
	}
	x, err := number.Parse(value, limit.CircuitDegree.Max)
	if err == nil {
		err = checkFits(x, name, s.portWidth(name))
	}
	if err != nil {
		return nil, err
	}
	return editing(cycle, "set "+name+" to "+elide(number.Hex(x), 40), func(m *moment) error { return m.drive(name, x) }), nil
}

func (s *subject) inputNames() (names []string) {
	for _, p := range s.netlist.Inputs {
		names = append(names, p.Name)
	}
	return names
}

func (m *model) askInput() {
	hint := "NAME=VALUE for " + suggest.List(m.inputNames(), "or")
	if m.dataIn != "" {
		hint = `words (0x1,0x0), "text", a design (prbs7), self, or NAME=VALUE for any input`
	}
	m.ask("input", hint, func(text string) (tea.Cmd, error) {
		act, err := m.parseInput(m.ctx, m.frame.cycle, text)
		if err != nil {
			return nil, err
		}
		return m.do(act), nil
	})
}

// otherPorts returns the vector ports that no other part of the screen shows.
func (s *subject) otherPorts() []netlist.Port {
	return slices.DeleteFunc(slices.Concat(s.netlist.Inputs, s.netlist.Outputs), func(p netlist.Port) bool {
		return p.Control || p.Name == s.data || p.Use.Stream == netlist.Seed || p.Use.Stream == netlist.State
	})
}

// portsLine shows those ports, and how far the data has got.
func (m *model) portsLine() line {
	var l line
	for _, p := range m.frame.ports {
		l = join(l, styled(faint, p.name+" "), p.words[0].hex(p.width).shorten(m.width/4), spaces(2))
	}
	return labelled("ports", l, styled(faint, m.frame.progress))
}

func (c *core) progress() string {
	switch {
	case c.subject.dataIn == "":
		return ""
	case c.feed == nil && c.fed == 0:
		return "press i to give it data"
	case c.feed == nil:
		return "the data has ended; i gives more"
	case c.feed.Len() < 0:
		return fmt.Sprint("word ", c.fed+1)
	}
	return fmt.Sprintf("word %d of %d", c.fed+1, c.feed.Len())
}
