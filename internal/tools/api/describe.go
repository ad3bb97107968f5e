package main

import (
	"errors"
	"fmt"
	"go/constant"
	"go/format"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// A description puts a whole module into one package, with names such as Circuit_Netlist,
// because apidiff looks inside a type only in the package that it is comparing. It would
// otherwise miss a change to one that has moved behind an alias.
type description struct {
	module       string
	declarations map[string]string // by name
	imports      map[string]bool
	packages     map[string]*types.Package
}

func describe(dir string) (string, error) {
	loaded, err := packages.Load(&packages.Config{Dir: dir, Mode: packages.NeedName | packages.NeedModule}, "./...")
	if err != nil {
		return "", err
	}
	d := &description{declarations: map[string]string{}, imports: map[string]bool{}, packages: map[string]*types.Package{}}
	var paths []string
	for _, p := range loaded {
		if p.Module != nil && p.Name != "main" && !isInternal(p.PkgPath) {
			d.module, paths = p.Module.Path, append(paths, p.PkgPath)
		}
	}
	if paths == nil {
		return "", fmt.Errorf("%s has no public package", dir)
	}
	if loaded, err = packages.Load(&packages.Config{Dir: dir, Mode: packages.NeedName | packages.NeedTypes}, paths...); err != nil {
		return "", err
	}
	for _, p := range loaded {
		if len(p.Errors) > 0 {
			return "", errors.New(p.Errors[0].Error())
		}
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				d.declare(object)
			}
		}
	}
	return d.text()
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

func (d *description) text() (string, error) {
	var b strings.Builder
	fmt.Fprintf(&b, "// The API of %s, as written by internal/tools/api. Format 1.\npackage api\n\n", d.module)
	for _, path := range slices.Sorted(maps.Keys(d.imports)) {
		fmt.Fprintf(&b, "import %s %q\n", identifier(path), path)
	}
	for _, name := range slices.Sorted(maps.Keys(d.declarations)) {
		b.WriteString(d.declarations[name] + "\n")
	}
	text, err := format.Source([]byte(b.String()))
	return string(text), err
}

var notInName = regexp.MustCompile(`\W`)

func identifier(path string) string { return notInName.ReplaceAllString(path, "_") }

// declare describes an object and all that it leads to, and returns its name in the description,
// which is exported only if other modules can write the object's own.
func (d *description) declare(object types.Object) string {
	name := identifier(strings.TrimPrefix(object.Pkg().Path(), d.module+"/")) + "_" + object.Name()
	if object.Exported() && !isInternal(object.Pkg().Path()) {
		name = strings.ToUpper(name[:1]) + name[1:]
	}
	if _, seen := d.declarations[name]; !seen {
		d.declarations[name] = "" // it may lead back to itself
		d.declarations[name] = d.declaration(name, object)
	}
	return name
}

func (d *description) declaration(name string, object types.Object) string {
	switch object := object.(type) {
	case *types.Const:
		value := object.Val().ExactString()
		if object.Val().Kind() == constant.Float {
			value = "1.0 * " + value // or a fraction would be a division of integers
		}
		if basic, ok := object.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
			return "const " + name + " = " + value
		}
		return "const " + name + " " + d.spell(object.Type()) + " = " + value
	case *types.Func:
		return "func " + name + d.signature(object)
	case *types.Var:
		return "var " + name + " " + d.spell(object.Type())
	}
	if named, ok := object.Type().(*types.Named); ok && named.Obj() == object {
		return d.definition(name, named)
	}
	return "type " + name + " = " + d.spell(types.Unalias(object.Type()))
}

var (
	ourName = regexp.MustCompile(`«([^»]*)»\.(\w+)`)

	// The compiler names the results of a function that returns from a loop over an iterator.
	madeUpName = regexp.MustCompile(`#rv\d+`)
)

func (d *description) spell(t types.Type) string {
	text := types.TypeString(t, func(p *types.Package) string {
		if !strings.HasPrefix(p.Path()+"/", d.module+"/") {
			d.imports[p.Path()] = true
			return identifier(p.Path())
		}
		d.packages[p.Path()] = p
		return "«" + p.Path() + "»"
	})
	return ourName.ReplaceAllStringFunc(madeUpName.ReplaceAllString(text, "_"), func(found string) string {
		m := ourName.FindStringSubmatch(found)
		return d.declare(d.packages[m[1]].Scope().Lookup(m[2]))
	})
}

func (d *description) signature(f types.Object) string {
	return strings.TrimPrefix(d.spell(f.Type()), "func")
}

// definition spells out the fields and methods that a type has by embedding, too.
func (d *description) definition(name string, t *types.Named) string {
	var declared, used []string
	for p := range t.TypeParams().TypeParams() {
		declared, used = append(declared, p.String()+" "+d.spell(p.Constraint())), append(used, p.String())
	}
	head, receiver := name, name
	if used != nil {
		head, receiver = name+"["+strings.Join(declared, ", ")+"]", name+"["+strings.Join(used, ", ")+"]"
	}
	text := "type " + head + " "
	switch under := t.Underlying().(type) {
	case *types.Interface:
		return text + d.methodsOf(under)
	case *types.Struct:
		text += d.fieldsOf(t)
	default:
		text += d.spell(under)
	}
	byValue := types.NewMethodSet(t)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if f, star := method.Obj(), "*"; f.Exported() {
			if byValue.Lookup(nil, f.Name()) != nil {
				star = ""
			}
			text += "\nfunc (" + star + receiver + ") " + f.Name() + d.signature(f)
		}
	}
	return text
}

func (d *description) methodsOf(t *types.Interface) string {
	if !t.IsMethodSet() {
		return d.spell(t)
	}
	var lines []string
	for f := range t.Methods() {
		if f.Exported() {
			lines = append(lines, f.Name()+d.signature(f))
		} else if !slices.Contains(lines, "sealed()") {
			lines = append(lines, "sealed()")
		}
	}
	return "interface {\n" + strings.Join(lines, "\n") + "\n}"
}

func (d *description) fieldsOf(t *types.Named) string {
	var lines []string
	for _, name := range fieldNames(t, map[types.Type]bool{}) {
		found, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
		if field, ok := found.(*types.Var); ok {
			if line := name + " " + d.spell(field.Type()); !slices.Contains(lines, line) {
				lines = append(lines, line)
			}
		}
	}
	if !types.Comparable(t) {
		lines = append(lines, "_ func() // not comparable")
	}
	return "struct {\n" + strings.Join(lines, "\n") + "\n}"
}

// fieldNames returns the exported fields of a struct and of those that it embeds.
func fieldNames(t types.Type, seen map[types.Type]bool) (names []string) {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	s, ok := t.Underlying().(*types.Struct)
	if !ok || seen[t] {
		return nil
	}
	seen[t] = true
	for field := range s.Fields() {
		if field.Exported() {
			names = append(names, field.Name())
		}
		if field.Embedded() {
			names = append(names, fieldNames(field.Type(), seen)...)
		}
	}
	return names
}
