package wordfmt

import (
	"encoding/binary"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/stream"
)

// lineElements makes lines of 2^20 bits, far below what any reader of text can hold.
const lineElements = 1 << 14

// bitStream writes bits in time order, as text or eight to a byte. A last byte is padded with zeros.
func bitStream(s stream.Source, text bool) encoder {
	put := appendPacked
	if text {
		put = new(bitLines).append
	}
	packer := stream.Packer{Range: s.Range()}
	var e encoder
	if elements, ok := stream.Elements(s); ok {
		e = elementEncoder(elements, &packer, put)
	} else {
		var packed []uint64
		e = wordEncoder(s, func(dst []byte, words []uint64) []byte {
			packed = packer.Append(packed[:0], words)
			return put(dst, packed)
		})
	}
	e.tail = func(dst []byte) []byte {
		if text {
			return append(limbs.AppendBinary(dst, []uint64{packer.Partial >> (64 - packer.Pending)}, packer.Pending), '\n')
		}
		return binary.BigEndian.AppendUint64(dst, packer.Partial)[:len(dst)+(packer.Pending+7)/8]
	}
	return e
}

// elementEncoder hands format a bit stream that is packed already. A batch is whole elements, so
// only the last can leave bits over, and those go to the packer.
func elementEncoder(s stream.Source, packer *stream.Packer, format func([]byte, []uint64) []byte) encoder {
	width := packer.Range.Bits
	runs := max(1, batchLimbs/width) // of 64 words
	elements := make([]uint64, runs*width)
	return encoder{batch: 64 * runs, next: func(dst []byte, n int) ([]byte, error) {
		if _, err := s.Read(elements[:limbs.Count(n*width)]); err != nil {
			return dst, err
		}
		whole := n * width / 64
		if packer.Pending = n * width % 64; packer.Pending > 0 {
			packer.Partial = elements[whole] &^ limbs.Mask(64-packer.Pending)
		}
		return format(dst, elements[:whole]), nil
	}}
}

func appendPacked(dst []byte, elements []uint64) []byte {
	at := len(dst)
	dst = slices.Grow(dst, 8*len(elements))[:at+8*len(elements)]
	for i, element := range elements {
		binary.BigEndian.PutUint64(dst[at+8*i:at+8*i+8], element)
	}
	return dst
}

// bitLines writes elements as 0 and 1, and breaks the lines.
type bitLines struct{ column int }

func (l *bitLines) append(dst []byte, elements []uint64) []byte {
	const ones = 0x0101010101010101
	for _, element := range elements {
		if l.column == lineElements {
			dst, l.column = append(dst, '\n'), 0
		}
		l.column++
		for shift := 56; shift >= 0; shift -= 8 {
			// The product has a copy of the byte every 9 bits, so bit 7-i tops its byte i.
			spread := (element >> shift & 0xFF) * 0x8040201008040201
			dst = binary.LittleEndian.AppendUint64(dst, spread>>7&ones+'0'*ones)
		}
	}
	return dst
}
