// Command mdptui tells when to repair and when to replace equipment, and how sure that answer is.
package main

import (
	"os"

	"mdptui/internal/cli"
	"mdptui/internal/quietstart"
)

func main() {
	quietstart.Restore()
	os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr))
}
