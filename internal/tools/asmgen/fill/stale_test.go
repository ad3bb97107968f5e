package main

import (
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
)

func TestAssemblyIsFresh(t *testing.T) { testtools.RequireFreshAssembly(t, "../../../../software") }
