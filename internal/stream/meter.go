package stream

// Metered returns a source of the same words and numbers, which calls exceeded once, when it
// first gives more than limit words.
func Metered(s Source, limit int64, exceeded func()) Source {
	m := &meter{s, limit, exceeded}
	if g, ok := s.(generated); ok && g.floats != nil {
		own := meteredGenerator{g, m}
		return generated{own, own}
	}
	return m
}

type meter struct {
	Source
	left     int64
	exceeded func()
}

func (m *meter) count(elements int) {
	if m.left >= 0 {
		if m.left -= int64(elements / m.Range().Limbs()); m.left < 0 {
			m.exceeded()
		}
	}
}

func (m *meter) Read(dst []uint64) (int, error) {
	n, err := m.Source.Read(dst)
	m.count(n)
	return n, err
}

// A meteredGenerator keeps a generator's own way of making numbers from words.
type meteredGenerator struct {
	generated
	meter *meter
}

func (g meteredGenerator) Fill(dst []uint64) {
	g.generated.Fill(dst)
	g.meter.count(len(dst))
}

func (g meteredGenerator) FillFloats(words []uint64, u []float64) {
	g.floats.FillFloats(words, u)
	g.meter.count(len(words))
}
