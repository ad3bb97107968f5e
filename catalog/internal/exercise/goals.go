package exercise

import (
	"fmt"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/script"
)

// goals measure a script as it is played. Those of the ports come from the signature: every bit
// of every input takes both levels, and every output is checked at two values.
type goals struct {
	inputs, outputs []levels
	own             []string // the role's, in order
	reached         map[string]bool
	excuses         map[string]string
	phases          []script.Phase

	reachedIn bool     // there has been an upset
	atPorts   []string // what was uncovered then
	leftOut   []string // what else only upsets check
}

// levels are those that each bit of a port has had.
type levels struct {
	port        netlist.Port
	width       int
	ones, zeros []uint64
}

func newGoals(n *netlist.Netlist) goals {
	watch := func(ports []netlist.Port) (all []levels) {
		for _, port := range ports {
			size := limbs.Count(n.Width(port.Net))
			all = append(all, levels{port, n.Width(port.Net), make([]uint64, size), make([]uint64, size)})
		}
		return all
	}
	return goals{inputs: watch(n.Inputs), outputs: watch(n.Outputs), reached: map[string]bool{}, excuses: map[string]string{}}
}

func (l *levels) see(value []uint64) {
	for i, limb := range value {
		l.ones[i] |= limb
		l.zeros[i] |= ^limb
	}
}

// changed returns whether some bit has had both levels, and whether all have.
func (l *levels) changed() (some, all bool) {
	all = true
	for i := range l.ones {
		both := l.ones[i] & l.zeros[i]
		some, all = some || both != 0, all && both == limbs.Mask(min(64, l.width-64*i))
	}
	return some, all
}

func inputGoal(port netlist.Port) string  { return "every bit of " + port.Name + " at both levels" }
func outputGoal(port netlist.Port) string { return "a change of " + port.Name }

func (g *goals) see(r *script.Row) {
	for i, value := range r.Inputs {
		g.inputs[i].see(value)
	}
	for i, value := range r.Outputs {
		g.outputs[i].see(value)
	}
	if !slices.Contains(g.phases, r.Phase) {
		g.phases = append(g.phases, r.Phase)
	}
}

// steady says that an output never changes in a sound core, so that seeing it change is no goal.
func (g *goals) steady(use netlist.Use) {
	for _, l := range g.outputs {
		if l.port.Use == use {
			g.reached[outputGoal(l.port)] = true
		}
	}
}

// want adds a goal.
func (g *goals) want(goal string) {
	if !slices.Contains(g.own, goal) {
		g.own = append(g.own, goal)
	}
}

// check adds a goal, marks it as reached if it has just been seen, and returns that.
func (g *goals) check(goal string, seen bool) bool {
	g.want(goal)
	g.reached[goal] = g.reached[goal] || seen
	return seen
}

// excuse gives the reason to print if a goal is not reached.
func (g *goals) excuse(goal, format string, args ...any) {
	g.excuses[goal] = " (" + fmt.Sprintf(format, args...) + ")"
}

func (g *goals) uncovered() (missed []string) {
	miss := func(goal string, seen bool) {
		if !seen && !g.reached[goal] {
			missed = append(missed, goal+g.excuses[goal])
		}
	}
	for _, l := range g.outputs {
		some, _ := l.changed()
		miss(outputGoal(l.port), some)
	}
	for _, l := range g.inputs {
		_, all := l.changed()
		miss(inputGoal(l.port), all)
	}
	for _, goal := range g.own {
		miss(goal, false)
	}
	return missed
}

func (g *goals) coverage() script.Coverage {
	c := script.Coverage{Phases: g.phases, Uncovered: g.uncovered(), AtPorts: g.atPorts, LeftOut: g.leftOut}
	if !g.reachedIn {
		c.AtPorts = c.Uncovered
	}
	return c
}
