//go:build !purego

package wordfmt

import "golang.org/x/sys/cpu"

func rawKernel(size int) kernel {
	if !cpu.X86.HasAVX2 {
		return nil
	}
	var pick [16]byte
	for i := range size {
		pick[i], pick[size+i] = byte(i), byte(8+i)
	}
	return func(dst []byte, words []uint64) int { return rawAVX2(dst, words, size, &pick) }
}

func hexKernel(digits int) kernel {
	if !cpu.X86.HasAVX2 {
		return nil
	}
	return func(dst []byte, words []uint64) int { return hexAVX2(dst, words, digits) }
}

func decimalKernel(width int) kernel {
	switch {
	case !cpu.X86.HasAVX2:
		return nil
	case width <= 32:
		return decimal32AVX2
	}
	return decimal64AVX2
}
