// Command cross type-checks the module in the current folder for other systems:
//
//	go run ./internal/tools/cross linux/arm64 windows/amd64
//
// go build and go vet would first compile every dependency for each system, which takes
// minutes. This reads only their declarations, which takes seconds. make dist compiles for real.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
)

func main() {
	debug.SetGCPercent(400) // syntax trees are kept to the end, so collecting finds little
	c := newChecker(".")
	for _, target := range os.Args[1:] {
		if err := c.check(target); err != nil {
			fmt.Fprintf(os.Stderr, "%s:\n%v\n", target, err)
			os.Exit(1)
		}
		fmt.Println("ok", target)
	}
}

// A listed is a package as go list describes it.
type listed struct {
	ImportPath, Dir string
	GoFiles, SFiles []string
	ImportMap       map[string]string
	DepOnly         bool
}

type checker struct {
	dir    string
	files  *token.FileSet
	parsed map[string]*ast.File // shared between systems
}

func newChecker(dir string) *checker {
	return &checker{dir, token.NewFileSet(), map[string]*ast.File{}}
}

func (c *checker) check(target string) error {
	system, arch, _ := strings.Cut(target, "/")
	list := exec.Command("go", "list", "-deps", "-json=ImportPath,Dir,GoFiles,SFiles,ImportMap,DepOnly", "./...")
	list.Dir, list.Stderr = c.dir, os.Stderr
	list.Env = append(list.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0")
	output, err := list.Output()
	if err != nil {
		return fmt.Errorf("go list: %w", err)
	}
	done := map[string]*types.Package{"unsafe": types.Unsafe}
	// go list puts each package after those that it imports.
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var p listed
		if err := decoder.Decode(&p); err != nil {
			return err
		}
		if done[p.ImportPath] == nil {
			if done[p.ImportPath], err = c.checkPackage(p, arch, imports{done, p.ImportMap}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *checker) checkPackage(p listed, arch string, from imports) (*types.Package, error) {
	var files []*ast.File
	var problems []error
	for _, name := range p.GoFiles {
		path := filepath.Join(p.Dir, name)
		if c.parsed[path] == nil {
			file, err := parser.ParseFile(c.files, path, nil, parser.SkipObjectResolution)
			if err != nil {
				return nil, err
			}
			c.parsed[path] = file
		}
		files = append(files, c.parsed[path])
		// go/types leaves it to the compiler to notice a declaration without its assembly.
		for _, d := range c.parsed[path].Decls {
			if f, ok := d.(*ast.FuncDecl); ok && f.Body == nil && p.SFiles == nil && !p.DepOnly {
				problems = append(problems, fmt.Errorf("%v: %s has no body", c.files.Position(f.Pos()), f.Name))
			}
		}
	}
	config := types.Config{
		Importer: from, Sizes: types.SizesFor("gc", arch), IgnoreFuncBodies: p.DepOnly,
		Error: func(err error) { problems = append(problems, err) },
	}
	checked, _ := config.Check(p.ImportPath, c.files, files, nil) // Error has been told
	return checked, errors.Join(problems...)
}

type imports struct {
	done     map[string]*types.Package
	vendored map[string]string
}

func (i imports) Import(path string) (*types.Package, error) {
	if vendored, ok := i.vendored[path]; ok {
		path = vendored
	}
	if p := i.done[path]; p != nil {
		return p, nil
	}
	return nil, errors.New("go list did not name it")
}
