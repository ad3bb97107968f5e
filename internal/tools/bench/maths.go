package main

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/lfsrsim/lfsrsim/gf2"
)

// Most of these rows are too short to time as commands, so each side times its own library
// call, and takes the best of the same number of runs.

const twisterDegree = 19937

// ntl returns the best time and the answer of a task of peers/ntl.cpp.
func (l *lab) ntl(runs int, format string, args ...any) (float64, string) {
	l.sh("[ -e ntl ] || g++ -O3 -march=native -o ntl ntl.cpp -lntl")
	took, answer, _ := strings.Cut(l.sh("taskset -c 0 ./ntl %d %s", runs, fmt.Sprintf(format, args...)), "\n")
	return check(strconv.ParseFloat(took, 64)), answer
}

func polyHex(p gf2.Poly) string { return p.Int().Text(16) }

func (l *lab) writePoly(name string, p gf2.Poly) {
	check(0, os.WriteFile(filepath.Join(l.dir, name), []byte(polyHex(p)), 0o644))
}

// bestCall returns the best time of a call on one core, in seconds, and its result.
func bestCall[T any](runs int, call func() T) (best float64, result T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for i := range runs {
		start := time.Now()
		result = call()
		if took := time.Since(start).Seconds(); i == 0 || took < best {
			best = took
		}
	}
	return best, result
}

// twisterBits returns enough low bits of MT19937's words, stride apart, to fix their recurrence.
func (l *lab) twisterBits(stride int) gf2.Vector {
	v := gf2.NewVector(2 * twisterDegree)
	raw := l.sh("lfsrsim gen mt19937 --format raw -n %d", stride*v.Len())
	for i := range v.Len() {
		v.SetBit(i, uint(raw[4*stride*i]))
	}
	return v
}

func (l *lab) twisterPolynomial(stride int) gf2.Poly {
	feedback, _ := gf2.BerlekampMassey(l.twisterBits(stride))
	return feedback.Reciprocal()
}

func multiplyAgainstNTL(degree, runs int) func(*lab) figures {
	return func(l *lab) figures {
		rng := rand.New(rand.NewPCG(1, 2))
		operand := func(name string) gf2.Poly {
			v := gf2.NewVector(degree)
			for i := range degree {
				v.SetBit(i, rng.Uint())
			}
			p := v.Poly().Add(gf2.NewPoly(degree))
			l.writePoly(name, p)
			return p
		}
		a, b := operand("a"), operand("b")
		ours, product := bestCall(runs, func() gf2.Poly { return a.Mul(b) })
		peer, answer := l.ntl(runs, "multiply a b")
		requireEqual("multiply", polyHex(product), answer)
		return figures{ours, peer, seconds}
	}
}

func infoAgainstNTL(l *lab) figures {
	p := gf2.NewPoly(twisterDegree, 881, 0)
	l.writePoly("p", p)
	ours, report := l.time("lfsrsim info %v", p)
	peer, answer := l.ntl(3, "irreducible p")
	// 2^19937 - 1 is prime, so irreducible and primitive are the same.
	requireEqual("info", fmt.Sprint(strings.Contains(report, "the polynomial is primitive")), answer)
	return figures{ours.Seconds(), peer, seconds}
}

// Decimation keeps a recurrence of this degree irreducible, and fills half of its terms.
func denseAgainstNTL(l *lab) figures {
	p := l.twisterPolynomial(101)
	if p.Degree() != twisterDegree || p.Terms() < twisterDegree/3 {
		check(0, fmt.Errorf("the dense polynomial has degree %d and %d terms", p.Degree(), p.Terms()))
	}
	l.writePoly("p", p)
	ours, irreducible := bestCall(3, func() bool { return check(p.Irreducible(context.Background())) })
	peer, answer := l.ntl(3, "irreducible p")
	requireEqual("irreducibility", fmt.Sprint(irreducible), answer)
	return figures{ours, peer, seconds}
}

func masseyAgainstNTL(l *lab) figures {
	bits := l.twisterBits(1)
	l.writePoly("bits", bits.Poly())
	ours, feedback := bestCall(100, func() gf2.Poly { p, _ := gf2.BerlekampMassey(bits); return p })
	peer, answer := l.ntl(100, "recurrence bits %d", bits.Len())
	requireEqual("Berlekamp-Massey", polyHex(feedback), answer)
	return figures{ours, peer, seconds}
}

func jumpAgainstNTL(l *lab) figures {
	p, e := l.twisterPolynomial(1), new(big.Int).Lsh(big.NewInt(1), 128)
	l.writePoly("p", p)
	ours, power := bestCall(30, func() gf2.Poly {
		return check(check(gf2.NewModulus(p)).Pow(context.Background(), gf2.NewPoly(1), e))
	})
	peer, answer := l.ntl(30, "jump p 128")
	requireEqual("jump", polyHex(power), answer)
	return figures{ours, peer, seconds}
}

func findAgainstNTL(l *lab) figures {
	ours, _ := l.time("lfsrsim find 24 --all >found")
	peer, answer := l.ntl(3, "find 24")
	requireEqual("find", l.sh("cat found"), answer)
	return figures{ours.Seconds(), peer, seconds}
}

func mathsRows() []row {
	return []row{
		{"Multiply, degree 19,937", "NTL", 10, multiplyAgainstNTL(twisterDegree, 3000)},
		{"Multiply, degree 10^6", "NTL", 4, multiplyAgainstNTL(1e6, 50)},
		{"`info x^19937+x^881+1`", "NTL's IterIrredTest", 30, infoAgainstNTL},
		{"Irreducibility, dense, degree 19,937", "NTL", 10, denseAgainstNTL},
		{"Berlekamp-Massey on 39,874 bits of MT19937", "NTL", 4, masseyAgainstNTL},
		{"x^(2^128) modulo MT19937's polynomial", "NTL", 10, jumpAgainstNTL},
		{"`find 24 --all`", "NTL, testing each candidate", 50, findAgainstNTL},
	}
}
