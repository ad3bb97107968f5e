package circuit

import (
	"fmt"
	"slices"
	"strings"
)

// A core is a Builder that already has the inputs which every generator shares.
type core struct {
	*Builder
	Options
	en, load, seed Net // each is 0 if the options leave it out

	// lanes, if not 0, is an input whose later bits must not be wired to the logic of earlier
	// ones, so that a bench can leave the unused end of a last word at X.
	lanes Net
}

// newGenerator starts a core with the options that any generator can have.
func newGenerator(o Options, seedWidth int) (*core, error) {
	return newCore(o, seedWidth, "this generator", "--load", "--expose-state", "--recover", "--axis")
}

// newCore starts a kind of core, which has only the allowed options.
func newCore(o Options, seedWidth int, kind string, allowed ...string) (*core, error) {
	if err := o.check(kind, allowed); err != nil {
		return nil, err
	}
	c := &core{Builder: NewBuilder(o.Reset), Options: o}
	if _, _, enable := o.StreamPorts(); enable != "" {
		c.en = c.ControlInput(enable)
	}
	if o.Load {
		c.load, c.seed = c.ControlInput("load"), c.Input("seed", seedWidth)
	}
	return c, nil
}

func (c *core) note(topic, text string) {
	if note := (Note{topic, text}); !slices.Contains(c.n.Notes, note) {
		c.n.Notes = append(c.n.Notes, note)
	}
}

// drive gives a state register its updates in the standard priority. The value to load is
// ignored without the Load option, and lockedUp may be 0.
func (c *core) drive(register, loaded, lockedUp, next Net) {
	c.driveWhen(register, loaded, lockedUp, c.en, next)
}

// driveWhen is drive for a register that steps on a condition of its own.
func (c *core) driveWhen(register, loaded, lockedUp, when, next Net) {
	if c.Load {
		c.Update(register, c.load, loaded)
	}
	if lockedUp != 0 {
		c.Update(register, lockedUp, c.n.Registers[c.registers[register]].Init)
	}
	c.Update(register, when, next)
}

// finish adds the outputs and builds the netlist. A valid of 0 means always, and state is
// used only with ExposeState.
func (c *core) finish(data, valid, state Net) (*Netlist, error) {
	if c.AXIS && c.Reset != ResetNone {
		running := c.n.Reset
		if !c.Reset.ActiveLow() {
			running = c.Not(running)
		}
		valid = c.all(valid, running)
	}
	if valid == 0 {
		valid = c.Uint(1, 1)
	}
	dataName, validName, _ := c.StreamPorts()
	c.Output(dataName, data)
	c.ControlOutput(validName, valid)
	c.noteLatency()
	return c.finishPorts(state)
}

// finishPorts adds what every kind of core ends with, optimises it and builds it.
func (c *core) finishPorts(state Net) (*Netlist, error) {
	if c.ExposeState {
		c.Output("state", state)
	}
	c.noteControls()
	if err := c.optimize(c.Options, c.lanes); err != nil {
		return nil, err
	}
	return c.Build()
}

// takes says when a core takes a word.
func (c *core) takes() string {
	if c.NoEnable {
		return "every rising edge takes data_in"
	}
	return "a rising edge with en high takes data_in"
}

// all returns the AND of conditions, where 0 stands for one that always holds.
func (b *Builder) all(conditions ...Net) Net {
	var present []Net
	for _, net := range conditions {
		if net != 0 {
			present = append(present, net)
		}
	}
	if len(present) == 0 {
		return 0
	}
	return b.And(present[0], present[1:]...)
}

func (c *core) noteLatency() {
	data, valid, enable := c.StreamPorts()
	latency := "in the first cycle"
	if c.n.Latency > 0 {
		latency = fmt.Sprintf("%d clocks", c.n.Latency)
	}
	advance := "Every rising edge with it high"
	if enable != "" {
		advance = fmt.Sprintf("A rising edge with it and %s high", enable)
	}
	c.note("Latency", fmt.Sprintf("%s is high, with word 0 on %s, %s after reset. %s moves to the next word.",
		valid, data, latency, advance))
}

func (c *core) noteControls() {
	c.noteReset()
	priority := []string{"reset"}
	if c.Load {
		c.note("Load", "A rising edge with load high acts as a reset to the value on seed.")
		priority = append(priority, "load")
	}
	if c.Clear {
		priority = append(priority, "clear")
	}
	if c.Recover {
		priority = append(priority, "lock-up recovery")
	}
	c.note("Priority", strings.Join(append(priority, "step", "hold"), ", ")+".")
}

// noteLockUp describes the lock-up states, or their absence if which is "".
func (c *core) noteLockUp(which string) {
	switch {
	case which == "":
		c.note("Lock-up", "None: no state steps to itself.")
	case c.Recover:
		c.note("Lock-up", "From "+which+" the core goes to its reset state at the next clock, enabled or not.")
	default:
		c.note("Lock-up", "The core never leaves "+which+". Only a bad seed or an upset can cause that; --recover adds a way out.")
	}
}

func (c *core) noteReset() {
	if c.Reset == ResetNone {
		c.note("Reset", "None. Registers start from their power-up values, which most FPGAs have and ASICs do not.")
		return
	}
	timing, level := "synchronous", "high"
	if c.Reset.Async() {
		timing = "asynchronous (release it in step with clk)"
	}
	if c.Reset.ActiveLow() {
		level = "low"
	}
	c.note("Reset", fmt.Sprintf("%s is %s, active %s.", c.Reset.PortName(), timing, level))
}
