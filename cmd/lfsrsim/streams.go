package main

import "github.com/lfsrsim/lfsrsim/internal/limit"

func (f *designFlags) addStreamFlags() {
	bigFlag(f.cmd, &f.Stream, "stream", limit.JumpBits, "start at the Nth of many far-apart points of the sequence")
}
