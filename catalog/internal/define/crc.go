package define

import (
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/claim"
	"github.com/lfsrsim/lfsrsim/software"
)

var portClear = netlist.Load.Of(netlist.Total)

// CRC defines a core that shows the finished CRC of all that it has taken, by Williams's model.
func CRC(s Subject, p software.CRC) []*claim.Claim {
	d := s.define("gives the bit-serial CRC of any message")
	remainder, clear := d.register(claim.Uint(p.Width, p.Init)), d.control(portClear, claim.Zero)
	cases := []bit{d.reset, clear, d.enable.Not()}
	kept := d.keptBytes(p.ReflectIn, d.All(d.reset.Not(), clear.Not(), d.enable))
	next, poly := remainder.now, claim.Uint(p.Width, p.Poly)
	for i, bits := range slices.Collect(slices.Chunk(d.port(portIn).ReversedIf(!p.ReflectIn), 8)) {
		after := next
		for _, in := range bits {
			carry := d.Xor(after[p.Width-1], in)
			after = d.Sum(shifted(after, 1), d.Choose(carry, poly, nil))
		}
		if kept != nil {
			after, cases = d.Choose(kept[i], after, next), append(cases, kept[i].Not())
		}
		next = after
	}
	d.Cases = append(d.Cases, cases)
	d.drive(remainder, update{clear, remainder.init}, update{d.enable, next})
	d.expect(portData, claim.One, d.Sum(remainder.now.ReversedIf(p.ReflectOut), claim.Uint(p.Width, p.XorOut)))
	return d.done()
}

// keptBytes returns the byte enables, the earliest first, or nil if there are none.
func (d *definition) keptBytes(lsbFirst bool, taken bit) word {
	use := netlist.Select.Of(netlist.In)
	kept := d.port(use).ReversedIf(!lsbFirst)
	if kept == nil {
		return nil
	}
	unbroken := claim.One
	leading := claim.Each(len(kept), func(i int) bit {
		unbroken = d.And(unbroken, kept[i])
		return unbroken
	})
	d.usually(use, leading.ReversedIf(!lsbFirst))
	d.assume(d.Or(taken.Not(), d.Equal(kept, leading)), "the enabled bytes of a word are its earliest ones")
	return kept
}
