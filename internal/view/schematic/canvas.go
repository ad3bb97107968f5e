package schematic

import (
	"cmp"
)

// The drawing brings its own paper, since an image cannot know the colour of the page it is on.
const (
	paper    = "#ffffff"
	ink      = "#1f2328"
	faint    = "#57606a"
	accent   = "#0550ae"
	tint     = "#ddf4ff"
	halfTint = "#80ccff"
)

const (
	gateRadius   = 10
	bubbleRadius = 4
	strokeWidth  = 1.5
)

type point struct{ x, y int }

// A font is a way to set text.
type font struct {
	size   int
	colour string
	weight string
}

var (
	titleFont   = font{16, ink, "bold"}
	captionFont = font{13, faint, "normal"}
	labelFont   = font{13, ink, "normal"}
	smallFont   = font{11, faint, "normal"}
	tapFont     = font{11, accent, "normal"}
	zeroFont    = font{17, ink, "bold"}
	oneFont     = font{17, paper, "bold"}
)

// An anchor is the point of a text that is put at its place.
type anchor string

const flushLeft, centred anchor = "start", "middle"

// A surface is what a canvas is painted on.
type surface interface {
	line(points []point)
	polygon(fill string, points []point)
	circle(class string, at point, radius int, fill string)
	box(style boxStyle, corner point, width, height int)
	text(class string, a anchor, baseline point, f font, text string)
}

// A canvas collects shapes, as its height is not known until the last. They are placed as for a
// register that shifts right, and mirrored for one that does not; text is never reversed.
type canvas struct {
	width, height int
	mirror        bool
	shapes        []func(surface)
}

func (c *canvas) add(shape func(surface)) { c.shapes = append(c.shapes, shape) }

func (c *canvas) paint(s surface) {
	for _, shape := range c.shapes {
		shape(s)
	}
}

// place returns where a point is on the page.
func (c *canvas) place(p point) point {
	if c.mirror {
		p.x = c.width - p.x
	}
	return p
}

func (c *canvas) placeAll(points []point) []point {
	placed := make([]point, len(points))
	for i, p := range points {
		placed[i] = c.place(p)
	}
	return placed
}

func (c *canvas) wire(points ...point) {
	placed := c.placeAll(points)
	c.add(func(s surface) { s.line(placed) })
}

func (c *canvas) polygon(fill string, points ...point) {
	placed := c.placeAll(points)
	c.add(func(s surface) { s.polygon(fill, placed) })
}

// arrowhead points at tip, coming level or upright from another point.
func (c *canvas) arrowhead(from, tip point) {
	dx, dy := cmp.Compare(tip.x, from.x), cmp.Compare(tip.y, from.y)
	back := point{tip.x - 8*dx, tip.y - 8*dy}
	c.polygon(ink, point{tip.x - 2*dx, tip.y - 2*dy}, point{back.x + 3*dy, back.y + 3*dx}, point{back.x - 3*dy, back.y - 3*dx})
}

func (c *canvas) arrow(from, tip point) {
	c.wire(from, tip)
	c.arrowhead(from, tip)
}

func (c *canvas) circle(class string, at point, radius int, fill string) {
	at = c.place(at)
	c.add(func(s surface) { s.circle(class, at, radius, fill) })
}

func (c *canvas) junction(at point) { c.circle("junction", at, 2, ink) }

// gate draws an XOR or XNOR whose output faces along x by dx, which is 1 or -1.
func (c *canvas) gate(at point, dx int, xnor bool) {
	c.circle("gate", at, gateRadius, paper)
	c.wire(point{at.x - gateRadius, at.y}, point{at.x + gateRadius, at.y})
	c.wire(point{at.x, at.y - gateRadius}, point{at.x, at.y + gateRadius})
	c.arrowhead(point{at.x - 2*dx*gateRadius, at.y}, point{at.x - dx*gateRadius, at.y})
	if xnor {
		c.circle("bubble", point{at.x + dx*(gateRadius+bubbleRadius), at.y}, bubbleRadius, paper)
	}
}

func (c *canvas) inverter(at point, dx int) {
	c.polygon(paper, point{at.x - 8*dx, at.y - 9}, point{at.x - 8*dx, at.y + 9}, point{at.x + 7*dx, at.y})
	c.circle("bubble", point{at.x + dx*(7+bubbleRadius), at.y}, bubbleRadius, paper)
}

// A boxStyle is one kind of rectangle.
type boxStyle struct {
	class  string
	radius int
	fill   string
	dashed bool
}

var (
	stageBox     = boxStyle{"stage", 3, tint, false}
	setStageBox  = boxStyle{"stage", 3, accent, false}
	foldBox      = boxStyle{"fold", 3, paper, true}
	setFoldBox   = boxStyle{"fold", 3, accent, true}
	mixedFoldBox = boxStyle{"fold", 3, halfTint, true}
	connectorBox = boxStyle{"connector", 10, paper, false}
	functionBox  = boxStyle{"function", 3, paper, false}
)

func (c *canvas) box(style boxStyle, centre point, width, height int) {
	centre = c.place(centre)
	c.add(func(s surface) { s.box(style, point{centre.x - width/2, centre.y - height/2}, width, height) })
}

// label centres text on a point.
func (c *canvas) label(class string, centre point, f font, text string) {
	baseline := c.place(point{centre.x, centre.y + f.size*9/25})
	c.add(func(s surface) { s.text(class, centred, baseline, f, text) })
}

// emsPer100Characters is that of the widest of the usual monospaced fonts.
const emsPer100Characters = 62

func textWidth(f font, text string) int { return len(text) * f.size * emsPer100Characters / 100 }

// paragraph adds text at the foot of the canvas.
func (c *canvas) paragraph(f font, text string) {
	for _, line := range breakLines(text, (c.width-2*margin)*100/(f.size*emsPer100Characters)) {
		c.height += lineHeight
		baseline := point{margin, c.height}
		c.add(func(s surface) { s.text("caption", flushLeft, baseline, f, line) })
	}
}
