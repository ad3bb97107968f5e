package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/lfsrsim/lfsrsim/verify/capture"
	"github.com/stretchr/testify/require"
)

// sampled returns the values of a signal in each cycle since it was last unknown.
func sampled(t *testing.T, path, name string) (values []string) {
	f, err := os.Open(path)
	require.NoError(t, err)
	defer f.Close()
	r, err := capture.Open(f, capture.Options{Signal: name, Clock: "!clk"})
	require.NoError(t, err)
	for word := make([]uint64, r.Range().Limbs()); err != io.EOF; {
		if _, err = r.Read(word); err == nil {
			values = append(values, limbs.Int(word).String())
		} else if err == capture.ErrBreak {
			values = nil
		} else if err != io.EOF {
			t.Fatal(name, err)
		}
	}
	return values
}

// Our simulator starts unreset registers at 0 where Icarus has X, so each is compared from the
// cycle at which Icarus knows it for good.
func TestEveryRegisterMatchesIcarus(t *testing.T) {
	testtools.Require(t, "iverilog")
	for design, cycles := range map[string]int{
		"prbs31 -w 32 --optimize speed": 200, "pcie -w 8 --optimize none": 200, "taus88 --optimize area": 200,
		"mrg32k3a --optimize speed": 200, "mt:w=16,n=17,m=8,r=5,a=0xB9F1 --optimize speed": 400,
	} {
		dir, rng := t.TempDir(), rand.New(rand.NewPCG(1, 2))
		stimulus, steps := "en,rst\n", ""
		for cycle := range cycles {
			en, rst := rng.IntN(4)/3^1, 0
			if cycle == 20 {
				rst = 1
			}
			stimulus += fmt.Sprintf("%d,%d\n", en, rst)
			steps += fmt.Sprintf("#1 en = %d; rst = %d; #4 clk = 0; #5 clk = 1;\n", en, rst)
		}
		bench := "module tb; reg clk = 0, rst = 1, en = 0; core dut(.clk(clk), .rst(rst), .en(en));\n" +
			"initial begin #5 clk = 1; #1 $dumpfile(\"icarus.vcd\"); $dumpvars;\n" + steps + "end endmodule\n"
		require.NoError(t, os.WriteFile(filepath.Join(dir, "in.csv"), []byte(stimulus), 0o666))
		require.NoError(t, os.WriteFile(filepath.Join(dir, "tb.v"), []byte(bench), 0o666))
		core := mustRun(t, dir, "lfsrsim hdl "+design+" --name core | tee core.v")
		mustRun(t, dir, "iverilog tb.v core.v && vvp a.out && lfsrsim trace "+design+" --stimulus in.csv --format vcd -o ours.vcd")

		registers := regexp.MustCompile(`(?m)^  reg .*?(\w+)_q;`).FindAllStringSubmatch(core, -1)
		require.NotEmpty(t, registers)
		for _, r := range registers {
			traced := r[1]
			if m := regexp.MustCompile("// " + r[1] + `_q: .*\(traced as (\w+)\)`).FindStringSubmatch(core); m != nil {
				traced = m[1]
			}
			ours, theirs := sampled(t, filepath.Join(dir, "ours.vcd"), traced), sampled(t, filepath.Join(dir, "icarus.vcd"), r[1]+"_q")
			require.Len(t, ours, cycles)
			require.Greater(t, len(theirs), cycles/2, r[1])
			require.Equal(t, strings.Join(theirs, " "), strings.Join(ours[cycles-len(theirs):], " "), "%s: %s", design, r[1])
		}
	}
}
