package circuit

// A pipeline is the control of a core that takes some clocks to give its first word. Every
// stage moves together: always until the pipeline is full, and then only when a word is taken.
type pipeline struct {
	*core
	filled   Net // bit i is 1 once i+1 clocks have passed
	valid    Net
	advance  Net // 0 for always
	lockedUp Net
}

func (c *core) newPipeline(latency int, lockedUp Net) *pipeline {
	c.Draft().Latency = latency
	empty := c.Uint(latency, 0)
	p := &pipeline{core: c, lockedUp: lockedUp}
	p.filled = c.Register("filled", latency, empty, "one bit for each stage that holds a word")
	p.valid = c.Top(p.filled, 1)
	if c.en != 0 {
		p.advance = c.Name(c.Or(c.en, c.Not(p.valid)), "advance", "")
	}
	c.driveWhen(p.filled, empty, lockedUp, 0, c.Concat(c.Slice(p.filled, 0, latency-1), c.Uint(1, 1)))
	return p
}

// drive gives updates to a register that reset and load act on.
func (p *pipeline) drive(register, loaded, next Net) {
	p.driveWhen(register, loaded, p.lockedUp, p.advance, next)
}

// stage adds a register that needs no reset, since it is overwritten before valid rises.
func (p *pipeline) stage(name string, next Net, comment string) Net {
	register := p.Register(name, p.Builder.Width(next), 0, comment)
	if op := p.Node(next).Op; op == OpMux {
		p.Name(next, name+"_d", "")
	}
	p.Update(register, p.advance, next)
	return register
}
