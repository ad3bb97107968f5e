// Command api describes the exported API of the module in a folder, as one Go file.
//
// A test gives apidiff the description of the last release and that of the checkout. At a
// release, store the new one:
//
//	go run ./internal/tools/api . >internal/tools/api/testdata/released.txt
package main

import (
	"fmt"
	"log"
	"os"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: api MODULE_FOLDER")
	}
	text, err := describe(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
}
