// Package software holds the reference generators, written from their mathematics.
//
// They are the judge of every core that lfsrsim emits, so they share no stepping code with
// package circuit. Each implements [Generator]: it fills a slice with words, describes their
// [Range], jumps ahead, and saves and restores its state.
//
// None of them is fit for cryptography.
package software

//go:generate go run ../internal/tools/asmgen/fill -out kernel_amd64.s -stubs kernel_decl_amd64.go -pkg software
