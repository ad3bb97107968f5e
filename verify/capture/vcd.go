package capture

import (
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/setting"
)

// A vcd reads a value change dump (IEEE 1364, clause 18) as one row for each time.
type vcd struct {
	list
	signals []signal
	slots   map[string]int // by identifier
	values  []string
	tick    float64 // seconds
	time    float64
	ended   bool
}

var (
	timescale = regexp.MustCompile(`^(\d+)([munpf]?)s$`)
	clockName = regexp.MustCompile(`(?i)(^|\.)(clk|clock)$`)
)

// section returns the words up to the next $end.
func (v *vcd) section() ([]string, error) {
	var words []string
	for {
		word, err := v.token()
		if err == io.EOF {
			return nil, v.in.endError("the file is cut short inside a section, with no $end")
		} else if err != nil || word == "$end" {
			return words, err
		}
		if len(words) < 16 {
			words = append(words, word)
		}
	}
}

func (v *vcd) readHeader() error {
	var scopes []string
	for {
		keyword, err := v.token()
		if err == io.EOF {
			return v.in.endError("the file ends before $enddefinitions")
		} else if err != nil {
			return err
		}
		words, err := v.section()
		switch {
		case err != nil || keyword == "$enddefinitions":
			return err
		case keyword == "$scope" && len(words) > 0 && len(scopes) < 1000:
			scopes = append(scopes, words[len(words)-1])
		case keyword == "$upscope" && len(scopes) > 0:
			scopes = scopes[:len(scopes)-1]
		case keyword == "$timescale":
			if m := timescale.FindStringSubmatch(strings.Join(words, "")); m != nil {
				v.tick, _ = strconv.ParseFloat(m[1], 64)
				v.tick *= math.Pow(1000, -float64(strings.Index(" munpf", m[2])))
			}
		case keyword == "$var":
			if err := v.declare(scopes, words); err != nil {
				return err
			}
		}
	}
}

func (v *vcd) declare(scopes, words []string) error {
	if len(words) < 4 {
		return v.line.errorf("a $var needs a type, a width, an identifier and a name")
	}
	width, err := strconv.Atoi(words[1])
	if err != nil || width < 0 {
		return v.line.errorf("%s is not a width", number.Quote(words[1]))
	}
	slot, known := v.slots[words[2]]
	if !known {
		slot, v.slots[words[2]], v.values = len(v.values), len(v.values), append(v.values, "x")
	}
	if width > 0 && !slices.Contains([]string{"real", "realtime", "shortreal", "event", "parameter", "string"}, words[0]) {
		s := newSignal(strings.Join(append(slices.Clone(scopes), strings.Join(words[3:], "")), "."), slot)
		s.width, s.radix = width, 2
		v.signals = append(v.signals, s)
	}
	return nil
}

func (r *Reader) openVCD(in *lines, o Options) error {
	v := &vcd{slots: map[string]int{}, tick: 1}
	v.list = list{in: in, split: func(l line) ([]string, error) { return strings.Fields(l.text), nil }}
	if err := v.readHeader(); err != nil {
		return err
	}
	if o.Clock == "" && o.BitRate == 0 {
		clocks := distinctBuses(slices.DeleteFunc(buses(v.signals), func(b bus) bool { return !clockName.MatchString(b[0].name) }))
		if len(clocks) == 0 || slices.ContainsFunc(clocks, func(b bus) bool { return lastPart(b[0].name) != lastPart(clocks[0][0].name) }) {
			return setting.Errorf("a VCD lists changes, not samples; give its clock with {clock}, or the {bit-rate}. It has %s", listBuses(buses(v.signals)))
		}
		o.Clock = clocks[0][0].name
	}
	r.layout, o.Radix = "VCD", 0
	s, err := r.newSampler(v.signals, func(signal) []string { return nil }, o)
	if err != nil {
		return err
	}
	// Only the chosen signals are copied into each row, since a dump may have thousands.
	var wanted []int
	for _, c := range []*control{s.valid, s.clock} {
		if c != nil {
			wanted, c.slot = append(wanted, c.slot), len(wanted)
		}
	}
	for i, part := range s.data {
		wanted, s.data[i].slot = append(wanted, part.slot), len(wanted)
	}
	s.nextRow = func(r *row) error {
		r.seconds, r.values = v.time*v.tick, r.values[:0]
		err := v.readTime()
		for _, slot := range wanted {
			r.values = append(r.values, v.values[slot])
		}
		r.line = v.line
		return err
	}
	return nil
}

func lastPart(path string) string { return path[strings.LastIndexByte(path, '.')+1:] }

// VHDL simulators dump weak levels, and "don't care".
var stdLogic = strings.NewReplacer("L", "0", "H", "1", "l", "0", "h", "1", "W", "x", "w", "x", "-", "x")

// readTime applies the changes up to the next time mark.
func (v *vcd) readTime() error {
	for !v.ended {
		word, err := v.token()
		if v.ended = err == io.EOF; v.ended {
			return nil
		} else if err != nil {
			return err
		}
		value, code := word[:1], word[1:]
		switch word[0] {
		case '#':
			time, err := strconv.ParseUint(code, 10, 64)
			if err != nil {
				return v.line.errorf("%s is not a time", number.Quote(word))
			}
			if float64(time) != v.time {
				v.time = float64(time)
				return nil
			}
			continue
		case '$':
			if word == "$comment" {
				_, err = v.section()
			}
			if err != nil {
				return err
			}
			continue
		case 'b', 'B', 'r', 'R', 's', 'S':
			value = code
			if code, err = v.token(); err != nil {
				return v.line.errorf("the value %s has no identifier; the file may be cut short", number.Quote(word))
			}
		}
		slot, known := v.slots[code]
		if !known {
			return v.line.errorf("%s changes a variable that was not declared", number.Quote(word))
		}
		v.values[slot] = stdLogic.Replace(value)
	}
	return io.EOF
}
