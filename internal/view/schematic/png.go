package schematic

import (
	"bytes"

	"codeberg.org/go-fonts/liberation/liberationmonobold"
	"codeberg.org/go-fonts/liberation/liberationmonoregular"
	"git.sr.ht/~sbinet/gg"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
	typeface "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
)

// zoom is the pixels of a PNG to each of the drawing's, so that it is sharp on a dense screen.
const zoom = 2

// A raster is a surface of pixels. It scales for itself, as gg would blur scaled text.
type raster struct {
	pen   *gg.Context
	faces map[font]typeface.Face
	err   error
}

func zoomed(x int) float64 { return float64(zoom * x) }

func (r *raster) line(points []point) {
	for _, p := range points {
		r.pen.LineTo(zoomed(p.x), zoomed(p.y))
	}
	r.pen.SetHexColor(ink)
	r.pen.Stroke()
}

// finish fills the path, and outlines it.
func (r *raster) finish(fill string) {
	r.pen.SetHexColor(fill)
	r.pen.FillPreserve()
	r.line(nil)
}

func (r *raster) polygon(fill string, points []point) {
	for _, p := range points {
		r.pen.LineTo(zoomed(p.x), zoomed(p.y))
	}
	r.pen.ClosePath()
	r.finish(fill)
}

func (r *raster) circle(_ string, at point, radius int, fill string) {
	r.pen.DrawCircle(zoomed(at.x), zoomed(at.y), zoomed(radius))
	r.finish(fill)
}

func (r *raster) box(style boxStyle, corner point, width, height int) {
	if style.dashed {
		r.pen.SetDash(zoomed(4), zoomed(3))
		defer r.pen.SetDash()
	}
	r.pen.DrawRoundedRectangle(zoomed(corner.x), zoomed(corner.y), zoomed(width), zoomed(height), zoomed(style.radius))
	r.finish(style.fill)
}

func (r *raster) text(_ string, a anchor, baseline point, f font, text string) {
	if r.faces[f] == nil && r.err == nil {
		r.faces[f], r.err = newFace(f)
	}
	if r.err != nil {
		return
	}
	r.pen.SetFontFace(r.faces[f])
	r.pen.SetHexColor(f.colour)
	r.pen.DrawStringAnchored(text, zoomed(baseline.x), zoomed(baseline.y), map[anchor]float64{centred: 0.5}[a], 0)
}

func newFace(f font) (typeface.Face, error) {
	file := liberationmonoregular.TTF
	if f.weight == "bold" {
		file = liberationmonobold.TTF
	}
	parsed, err := opentype.Parse(file)
	if err != nil {
		return nil, err
	}
	return opentype.NewFace(parsed, &opentype.FaceOptions{Size: zoomed(f.size), DPI: 72})
}

// png returns the canvas as a file.
func (c *canvas) png() ([]byte, error) {
	r := &raster{pen: gg.NewContext(zoom*c.width, zoom*c.height), faces: map[font]typeface.Face{}}
	r.pen.SetHexColor(paper)
	r.pen.Clear()
	r.pen.SetLineWidth(zoom * strokeWidth)
	r.pen.SetLineCapButt()
	if c.paint(r); r.err != nil {
		return nil, r.err
	}
	var file bytes.Buffer
	if err := r.pen.EncodePNG(&file); err != nil {
		return nil, err
	}
	return outfile.MarkPNG(file.Bytes()), nil
}
