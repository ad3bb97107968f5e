package catalog

import (
	"strings"

	"github.com/lfsrsim/lfsrsim/software"
)

// A Purpose is what a sequence is for, if that is not to be random numbers.
type Purpose string

// The purposes.
const (
	TestPattern   Purpose = "test pattern"
	Scrambling    Purpose = "scrambler"
	SpreadingCode Purpose = "spreading code"
	AnyPattern    Purpose = "test pattern or scrambler" // a polynomial, which does not say
)

const patternGroup, scramblerGroup = "Test patterns", "Scrambling sequences"

// Purpose returns what the design's sequence is for, or "" if it is for none of those.
func (d *Design) Purpose() Purpose {
	if family, _ := d.Family(); family != nil {
		if _, ok := family.(software.Gold); ok {
			return SpreadingCode
		}
	}
	name, _, _ := strings.Cut(d.name, ":")
	row, named := lookup(name)
	if !named {
		return AnyPattern
	}
	return map[string]Purpose{patternGroup: TestPattern, scramblerGroup: Scrambling}[row.Group]
}
