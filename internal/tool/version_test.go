package tool

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestVersionIn(t *testing.T) {
	for output, want := range map[string]string{
		"Yosys 0.9 (git sha1 1979e0b)":                                                   "0.9",
		"Yosys 0.71+34 (git sha1 2584903a060, g++ 13.2.0)":                               "0.71",
		"Python 3.11 is deprecated\nYosys 0.55 (git sha1 60f126cd0)":                     "0.55",
		"Verilator 4.038 2020-07-11 rev v4.036-114-g0cd4a57ad":                           "4.038",
		"GHDL 1.0.0 (Ubuntu 1.0.0+dfsg-6) [Dunoon edition]\n Compiled with GNAT 10.3.0":  "1.0.0",
		"Icarus Verilog version 11.0 (stable) ()":                                        "11.0",
		`"nextpnr-ice40" -- Next Generation Place and Route (Version nextpnr-0.11.1-92)`: "0.11.1",
		"nextpnr-ice40 -- Next Generation Place and Route (Version c73d4cf6)":            "c73d4cf6",
		"nextpnr-ice40 -- Next Generation Place and Route (Version 20241022 (9c2d96f8))": "20241022",
		"usage: yosys": "",
	} {
		assert.Equal(t, want, versionIn(output), output)
	}
}

func TestOlder(t *testing.T) {
	for _, pair := range [][2]string{{"0.9", "0.18"}, {"4.228", "5.002"}, {"5.001", "5.002"}, {"0.9.7", "10"}, {"1.0.0", "2.0"}} {
		assert.True(t, older(pair[0], pair[1]), pair)
		assert.False(t, older(pair[1], pair[0]), pair)
	}
	for _, pair := range [][2]string{{"10.0", "10"}, {"2.0.0", "2.0"}, {"", "1.0"}, {"c73d4cf6", "0.4"}} {
		assert.False(t, older(pair[0], pair[1]), pair)
	}
}

func TestRequireAsksEachBinaryOnce(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("PATH", dir)
	install := func(version string) {
		script := "#!/bin/sh\necho asked >>'" + dir + "/log'; echo GHDL " + version
		require.NoError(t, os.WriteFile(filepath.Join(dir, "ghdl"), []byte(script), 0o777))
	}
	require.ErrorIs(t, GHDL.Require(t.Context(), 0), ErrMissing)
	install("1.0.0")
	require.NoError(t, GHDL.Require(t.Context(), 0))
	err := GHDLSynth.Require(t.Context(), 0)
	require.ErrorIs(t, err, ErrBroke)
	require.ErrorContains(t, err, "GHDL 1.0.0 is too old to turn VHDL into gates; install version 2.0 or later")
	install("2.0.0-dev")
	require.NoError(t, GHDLSynth.Require(t.Context(), 0))
	log, err := os.ReadFile(filepath.Join(dir, "log"))
	require.NoError(t, err)
	require.Equal(t, "asked\nasked\n", string(log))
}

func TestAdviceOnMacOS(t *testing.T) {
	require.Equal(t, "run: brew install nextpnr-ice40", NextPNR.installOn("darwin"))
	require.NotContains(t, GHDL.installOn("darwin"), "brew")
	require.Contains(t, GHDL.installOn("darwin"), "github.com/ghdl/ghdl/releases")
}
