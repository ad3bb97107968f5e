package schematic

import (
	"encoding/xml"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/stretchr/testify/require"
)

type element struct {
	XMLName xml.Name
	Class   string `xml:"class,attr"`
	X       int    `xml:"x,attr"`
	Y       int    `xml:"y,attr"`
	CX      int    `xml:"cx,attr"`
	CY      int    `xml:"cy,attr"`
	Text    string `xml:",chardata"`
}

// A picture is an SVG file read back.
type picture struct {
	Width  int    `xml:"width,attr"`
	Height int    `xml:"height,attr"`
	Title  string `xml:"title"`
	Group  struct {
		Elements []element `xml:",any"`
	} `xml:"g"`
}

func (p picture) all(tag, class string) []element {
	return slices.DeleteFunc(slices.Clone(p.Group.Elements), func(e element) bool { return e.XMLName.Local != tag || e.Class != class })
}

func (p picture) texts(class string) (texts []string) {
	for _, e := range p.all("text", class) {
		texts = append(texts, e.Text)
	}
	return texts
}

func drawn(t *testing.T, design string, o catalog.Options, cycle *big.Int) (p picture) {
	t.Helper()
	d, err := catalog.Parse(t.Context(), design, o)
	require.NoError(t, err)
	svg, err := Draw(t.Context(), d, cycle, SVG)
	require.NoError(t, err)
	require.NoError(t, xml.Unmarshal(svg, &p))
	for _, e := range p.Group.Elements {
		require.True(t, 0 <= e.X+e.CX && e.X+e.CX < p.Width && e.Y+e.CY < p.Height, "%+v is off the page", e)
	}
	return p
}

func optionsOf(r textbook.Register) catalog.Options {
	o := catalog.Options{Form: catalog.Fibonacci, Shift: catalog.ShiftLeft, XNOR: new(r.XNOR), Invert: new(r.Invert), Width: r.Width, Seed: r.State}
	if r.Galois {
		o.Form = catalog.Galois
	}
	if r.Galois != r.Mirror {
		o.Shift = catalog.ShiftRight
	}
	if r.FeedbackOutput {
		o.Output = catalog.OutputFeedback
	}
	return o
}

func TestRandomRegistersAgainstStepping(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		r := textbook.Random(rng)
		r.Step, r.LSBFirst = r.Width, false
		cycle, n, gates := rng.Int64N(20), r.Feedback.Degree(), r.Feedback.Terms()-2
		p := drawn(t, r.Feedback.String(), optionsOf(r), big.NewInt(cycle))
		for range cycle {
			r.Next()
		}
		bits, values := p.all("text", "bit"), p.texts("value")
		for i, e := range bits {
			bit, err := strconv.Atoi(strings.Trim(e.Text, "[]"))
			require.NoError(t, err)
			require.Equal(t, fmt.Sprint(r.State.Bit(bit)), values[i], "%+v bit %d", r, bit)
			if i > 0 && bits[i-1].Y == e.Y {
				require.Equal(t, r.Galois != r.Mirror, bits[i-1].X < e.X, "%+v runs the wrong way", r)
			}
		}
		stages := len(bits)
		for _, text := range p.texts("fold") {
			run, err := strconv.Atoi(text)
			require.NoError(t, err)
			stages += run
		}
		require.Equal(t, n, stages, "%+v", r)
		require.Len(t, p.all("circle", "gate"), gates)
		require.Regexp(t, fmt.Sprintf("=%d$", r.Word().Bit(r.Width-1)), p.texts("output")[0], "%+v", r)
	}
}

// shiftAsDrawn steps an unfolded register from nothing but where its parts are on the page.
func shiftAsDrawn(p picture, galois bool) (next uint) {
	values, gates := p.all("text", "value"), p.all("circle", "gate")
	value := func(i int) uint { return uint(values[i].Text[0] - '0') }
	last := len(values) - 1
	var state []uint
	entering := value(last)
	for i := range last {
		passing := value(i)
		for _, g := range gates {
			if (values[i].X < g.CX) == (values[i+1].X < g.CX) {
				continue
			}
			bubble := uint(0)
			if slices.ContainsFunc(p.all("circle", "bubble"), func(b element) bool { return b.CY == g.CY && max(b.CX-g.CX, g.CX-b.CX) < 2*gateRadius }) {
				bubble = 1
			}
			if galois {
				passing ^= value(last) ^ bubble
			} else {
				entering ^= value(i) ^ bubble
			}
		}
		state = append(state, passing)
	}
	if state = slices.Insert(state, 0, entering); values[0].X > values[last].X {
		slices.Reverse(state)
	}
	for _, bit := range state {
		next = next<<1 | bit
	}
	return next
}

func TestGatesAsDrawnGiveTheNextState(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 600 {
		r := textbook.Random(rng)
		if r.Feedback.Degree() > 10 || r.Feedback.Terms() == 2 {
			continue
		}
		r.Width, r.Step = 1, 1
		p := drawn(t, r.Feedback.String(), optionsOf(r), new(big.Int))
		r.Next()
		require.Equal(t, r.State.Uint64(), uint64(shiftAsDrawn(p, r.Galois)), "%+v", r)
	}
}

func TestLongRunsFold(t *testing.T) {
	p := drawn(t, "xapp052:168", catalog.Options{}, nil)
	require.Equal(t, []string{"1", "151", "152", "153", "166", "167", "168"}, p.texts("stage"))
	require.Equal(t, []string{"149", "12"}, p.texts("fold"))
	require.Empty(t, p.texts("value"))
	require.Less(t, p.Width, 1000)
}

func TestDenseRegistersWrapUpToTheLimit(t *testing.T) {
	var taps []int
	for tap := maxTaps + 1; tap > 0; tap-- {
		taps = append(taps, tap)
	}
	p := drawn(t, "taps:"+number.Join(taps[1:], ","), catalog.Options{}, nil)
	require.Len(t, p.texts("stage"), maxTaps)
	require.Less(t, p.Width, 1250)
	ends := map[string]int{}
	for _, name := range p.texts("connector") {
		ends[name]++
	}
	require.NotEmpty(t, ends)
	for name, count := range ends {
		require.Equal(t, 2, count, name)
	}

	d, err := catalog.Parse(t.Context(), "taps:"+number.Join(taps, ","), catalog.Options{})
	require.NoError(t, err)
	_, err = Draw(t.Context(), d, nil, SVG)
	require.ErrorContains(t, err, "129 taps is past the limit of 128")
}

func TestTextIsEscaped(t *testing.T) {
	const text = `<a href="x">&--></a>`
	c := canvas{}
	c.label("caption", point{}, labelFont, text)
	var p picture
	require.NoError(t, xml.Unmarshal(c.svg(text, text), &p))
	require.Equal(t, text, p.Title)
	require.Equal(t, []string{text}, p.texts("caption"))
}
