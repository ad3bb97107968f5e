package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/lfsrsim/lfsrsim/software/theory"
)

func coreRows() []row {
	selfSync := func(name, summary string, config software.LFSRConfig, state int64) row {
		config.FeedbackOutput = true // which is what it sends when its input is zeros
		row := lfsrRow(scramblerGroup, name, summary+"; self-synchronising, with hdl --role scrambler", config, state)
		build := row.build
		row.build = func(r *request) (model, error) { r.selfSync = true; return build(r) }
		return row
	}
	const group = "CRCs and counters"
	crc := func(name, summary string, width int, poly, init, xorOut uint64, reflected bool) row {
		p := software.CRC{Width: width, Poly: poly, Init: init, XorOut: xorOut, ReflectIn: reflected, ReflectOut: reflected}
		return row{Entry{Name: name, Group: group, Summary: summary, Circuit: true}, "", func(r *request) (model, error) { return newChecksum(r, p) }}
	}
	return []row{
		selfSync("64b66b", "64b/66b Ethernet", software.LFSRConfig{Feedback: taps(58, 39), LSBFirst: true}, 0),
		selfSync("jesd204", "JESD204B", software.LFSRConfig{Feedback: taps(15, 14)}, 0x7F80),
		crc("crc32", "CRC-32 of Ethernet, zip and PNG", 32, 0x04C11DB7, 1<<32-1, 1<<32-1, true),
		crc("crc32c", "Castagnoli's CRC-32, of iSCSI", 32, 0x1EDC6F41, 1<<32-1, 1<<32-1, true),
		crc("crc64-xz", "CRC-64 of xz", 64, 0x42F0E1EBA9EA3693, 1<<64-1, 1<<64-1, true),
		crc("crc16-arc", "CRC-16 with 0x8005, reflected", 16, 0x8005, 0, 0, true),
		crc("crc16-ibm3740", "CRC-16 with 0x1021, from 0xFFFF", 16, 0x1021, 0xFFFF, 0, false),
		crc("crc8-smbus", "CRC-8 of SMBus", 8, 0x07, 0, 0, false),
		{
			Entry{Name: "crc", Group: group, Summary: "Any CRC; refin and refout set reflection apart", Circuit: true, Example: "crc:width=16,poly=0x1021,init=0xffff,reflect=true,xorout=0xffff"},
			"width poly init reflect refin refout xorout", buildCRC,
		},
		{Entry{Name: "counter", Group: group, Summary: "The shortest LFSR that counts n steps", Circuit: true, Example: "counter:n=1000"}, "n", buildCounter},
	}
}

func buildCRC(r *request) (model, error) {
	p := r.params
	if err := expandPolynomial(p); err != nil {
		return nil, err
	}
	p.need("poly", "width")
	hex := func(key string) uint64 {
		// CRC tables are in bare hex, so 1021 would be misread as decimal.
		if text := p.values[key]; unprefixed.MatchString(text) && !strings.HasPrefix(text, "0b") {
			p.fail(fmt.Errorf("write %s in hex with its prefix, as in %[1]s=0x%s", key, text))
		}
		return p.uint64(key, 0)
	}
	flag := func(key string, fallback bool) bool {
		on, ok := map[string]bool{"true": true, "1": true, "yes": true, "false": false, "0": false, "no": false}[p.values[key]]
		if p.has(key) && !ok {
			p.fail(fmt.Errorf("%s is true or false", key))
		}
		return on || !p.has(key) && fallback
	}
	reflectIn := flag("refin", flag("reflect", false))
	return newChecksum(r, software.CRC{
		Width: p.int("width", 0), Poly: hex("poly"), Init: hex("init"), XorOut: hex("xorout"),
		ReflectIn: reflectIn, ReflectOut: flag("refout", reflectIn),
	})
}

var unprefixed = regexp.MustCompile(`^[0-9a-f_]{2,}$`)

// expandPolynomial turns a poly that is written in powers of x into the width and the mask.
func expandPolynomial(p *params) error {
	if !isSum(p.values["poly"]) {
		return nil
	}
	char, err := parseSum(p.values["poly"])
	if err != nil {
		return err
	}
	width := char.Degree()
	if given := p.int("width", width); given != width {
		return fmt.Errorf("the polynomial has degree %d, but width is %d; write its top term too, and leave width out", width, given)
	}
	if width > 64 {
		return software.CRC{Width: width}.Check()
	}
	p.values["width"], p.values["poly"] = fmt.Sprint(width), fmt.Sprintf("%#x", char.Add(gf2.NewPoly(width)).Int())
	return nil
}

// isSum tells a polynomial in powers of x from a number.
func isSum(text string) bool {
	return strings.ContainsAny(text, "+⊕") && strings.ContainsAny(text, "xdz𝑥")
}

// A checksum is the model of a CRC. As a generator it is its register, running with no input.
type checksum struct{ *register }

func newChecksum(r *request, p software.CRC) (model, error) {
	if err := cmp.Or(r.params.err, r.only("a CRC", "width"), p.Check()); err != nil {
		return nil, err
	}
	char := gf2.PolyFromInt(new(big.Int).SetUint64(p.Poly)).Add(gf2.NewPoly(p.Width))
	config := software.LFSRConfig{Feedback: char.Reciprocal(), Galois: true, Mirror: true, Width: 8, LSBFirst: p.ReflectIn, XNOR: p.Width == 1}
	if p.Width == 1 {
		config.Galois, config.Mirror = false, false // a parity bit has no other way to move
	}
	m, err := newRegister(r, config, nil)
	if err != nil {
		return nil, err
	}
	m.roleRow, _ = findRole(Checksum)
	m.crc = p
	return &checksum{m}, nil
}

// CRC returns the design's parameters and the bits that its core takes in a clock, if it is a CRC.
func (d *Design) CRC() (p software.CRC, dataWidth int, ok bool) {
	if m, ok := d.model.(*checksum); ok {
		return m.crc, m.config.Width, true
	}
	return software.CRC{}, 0, false
}

func (m *register) buildChecksum(o circuit.Options) (*circuit.Netlist, error) {
	return circuit.CRC(m.crc).Core(m.config.Width, o)
}

func (m *checksum) advanced(context.Context, *big.Int) (model, error) {
	return nil, errors.New("a CRC's state depends on its input")
}

func (m *checksum) warn(context.Context) ([]string, error) { return nil, nil }

func (m *checksum) describe(ctx context.Context, info *Info, o InfoOptions) error {
	p, char := m.crc, m.config.Feedback.Reciprocal()
	hex := func(x uint64) string {
		return "0x" + strings.ToUpper(string(limbs.AppendHex(nil, []uint64{x}, p.Width)))
	}
	info.Recurrence, info.Check = "the remainder of the message modulo "+char.String(), hex(p.Sum([]byte("123456789")))
	info.brief("Polynomial", hex(p.Poly)+", "+char.String())
	info.brief("Parameters", fmt.Sprintf("width=%d init=%s refin=%v refout=%v xorout=%s", p.Width, hex(p.Init), p.ReflectIn, p.ReflectOut, hex(p.XorOut)))
	info.brief("Check", info.Check+`, of "123456789"`)
	info.brief("Input", fmt.Sprintf("%s a clock, the first %s", number.Counted(m.config.Width, "bit"), map[bool]string{true: "in bit 0", false: "on top"}[p.ReflectIn]))
	a, err := theory.Analyze(ctx, char)
	if err != nil || o.Brief {
		return err
	}
	info.PolynomialInfo, info.Period, info.sequence.Step = polynomialInfo(a), Number{a.Order(char)}, 1
	info.Proof = "the order of the polynomial"
	info.describeFactors()
	info.fact("Detects", fmt.Sprintf("any burst of up to %d bits, and any two errors less than %v bits apart", p.Width, info.Period))
	return nil
}
