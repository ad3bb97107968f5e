package verify

import "github.com/lfsrsim/lfsrsim/circuit/netlist"

// The words in a bench by default. A folder that may be committed gets fewer.
const verifyWords, exportWords = 10000, 1000

// provingWords returns how many words pin the recurrence down: two linear sequences of
// degree n that agree on 2n bits agree for ever.
func (c *Core) provingWords() int64 {
	if c.info.PolynomialInfo == nil || c.options.ExposeState {
		return 0
	}
	return int64(2*c.info.Degree/c.info.Width + 2)
}

// defaultWords returns so many, or fewer for a core that is slow to simulate, or more for a
// long register.
func (c *Core) defaultWords(usual int64) int64 {
	return max(min(usual, max(leastWords, affordable/c.cost())), 2*c.provingWords())
}

// reach returns the most words that a goal may add to a bench.
func (c *Core) reach() int64 { return max(leastWords, affordable/c.cost(), 2*c.provingWords()) }

// On so many random words, a wrong XOR goes unseen once in 2^64.
const leastWords = 64

// affordable is the work that takes the slowest simulator about fifteen seconds.
const affordable = 450_000_000

// cost estimates the work of a clock in an event-driven simulator. A vector that is made of many
// parts changes once for each, and each change wakes everything that reads it.
func (c *Core) cost() int64 {
	n := c.netlist
	readers := make([]int64, len(n.Nodes))
	for _, node := range n.Nodes {
		for _, arg := range node.Args {
			readers[arg]++
		}
	}
	cost := int64(1)
	for i, node := range n.Nodes {
		switch width := int64(node.Width); node.Op {
		case netlist.OpConcat:
			cost += int64(len(node.Args)) * (readers[i] + width/8)
		case netlist.OpMul:
			cost += 2 * width * width
		default:
			cost += int64(len(node.Args)) * (4 + width/2)
		}
	}
	return cost
}
