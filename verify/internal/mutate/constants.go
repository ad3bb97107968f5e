package mutate

import (
	"context"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// levels are those that a wire may have: bit 0 if it can be 0, and bit 1 if it can be 1.
type levels uint8

const mayBeLow, mayBeHigh, either levels = 1, 2, 3

func only(high bool) levels {
	if high {
		return mayBeHigh
	}
	return mayBeLow
}

func (g gate) levels(of []levels) levels {
	a, b := of[g.a], of[g.b]
	switch g.op {
	case opAnd:
		return a&b&mayBeHigh | (a|b)&mayBeLow
	case opOr:
		return a&b&mayBeLow | (a|b)&mayBeHigh
	case opXor:
		if a == either || b == either {
			return either
		}
		return only(a != b)
	case opMux:
		return a*(of[g.c]>>1) | b*(of[g.c]&1)
	}
	return a
}

// selections returns the rows that have different values on the select inputs. A bench's goals
// give those every legal value.
func (c *circuit) selections(rows []Row) (distinct []Row) {
	seen := map[string]bool{}
	for _, r := range rows {
		var key []byte
		for i, p := range c.n.Inputs {
			if p.Use.Kind == netlist.Select {
				key = limbs.AppendHex(key, r.Inputs[i], c.n.Width(p.Net))
			}
		}
		if !seen[string(key)] {
			seen[string(key)], distinct = true, append(distinct, r)
		}
	}
	return distinct
}

// possible returns at least the levels that each wire can ever have after a reset. It widens
// what the flip-flops may hold until a clock adds nothing.
func (c *circuit) possible(ctx context.Context, rows []Row) []levels {
	now, ever := slices.Repeat([]levels{either}, len(c.gates)), make([]levels, len(c.gates))
	now[zero], now[one] = mayBeLow, mayBeHigh
	for _, f := range c.flops {
		if f.hasInit {
			now[f.stored] = only(f.init)
		}
	}
	selections := c.selections(rows)
	for grew := true; grew && ctx.Err() == nil; {
		grew = false
		for _, r := range selections {
			for i, p := range c.n.Inputs {
				for j, w := range c.stored[p.Net] {
					if p.Use.Kind == netlist.Select {
						now[w] = only(r.Inputs[i][j/64]>>(j%64)&1 == 1)
					}
				}
			}
			for w, g := range c.gates {
				if g.op != opSource {
					now[w] = g.levels(now)
				}
				ever[w] |= now[w]
			}
			for _, f := range c.flops {
				grew = grew || now[f.next]&^now[f.stored] != 0
				now[f.stored] |= now[f.next]
			}
		}
	}
	return ever
}
