//go:build unix

// Capture runs mdptui in a terminal emulator, acts as a user, and draws the screen to files.
//
//	go run ./tui/internal/capture [flags] STEP...
//
// Each step waits for the screen to come to rest before the next. The steps are:
//
//	s, enter, esc, left, shift+up, ctrl+c, ...   press a key
//	type:TEXT                                    type text
//	wait:TEXT                                    wait until the screen shows text
//	sleep:DURATION                               wait for a time, such as 2s
//	point:X,Y  click:X,Y                         use the mouse at a cell; 0,0 is the top left
//	press:X,Y  drag:X,Y  release:X,Y             drag with it
//	wheel-up:X,Y  wheel-down:X,Y                 turn the wheel there
//	size:WIDTHxHEIGHT                            resize the window
//	shot:FILE                                    save the screen as .png, .svg or .txt
//
// go generate ./tui/internal/capture makes the picture of the README.
package main

//go:generate go run . -args "--theme dark" -size 164x42 space space space space point:78,5 shot:../../../docs/workbench.svg

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// options are the flags.
type options struct {
	binary, arguments, environment string
	size, background, font         string
}

func main() {
	var o options
	flag.StringVar(&o.binary, "binary", "", "the program to run; by default mdptui, freshly built")
	flag.StringVar(&o.arguments, "args", "", "its arguments, such as \"truck --theme dark\"")
	flag.StringVar(&o.environment, "env", "", "more of its environment, such as NO_COLOR=1")
	flag.StringVar(&o.size, "size", "120x36", "the window's columns and rows")
	flag.StringVar(&o.background, "background", "dark", "the terminal's own colours: dark or light")
	flag.StringVar(&o.font, "font", defaultFont, "a monospaced TrueType font for PNG files")
	flag.Parse()
	if err := run(o, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "capture:", err)
		os.Exit(1)
	}
}

func run(o options, steps []string) error {
	colours, known := schemes[o.background]
	if !known {
		return fmt.Errorf("the background is dark or light, not %q", o.background)
	}
	home, err := os.MkdirTemp("", "mdptui-capture")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(home) }()
	command, err := o.command(home)
	if err != nil {
		return err
	}
	s, err := start(command, o.size)
	if err != nil {
		return err
	}
	defer s.close()
	c := camera{colours: colours, font: o.font}
	for _, step := range steps {
		if err := s.do(step, c); err != nil {
			return fmt.Errorf("%s: %w", step, err)
		}
	}
	return nil
}

// command returns the program to run, with its home and its automatic saves in a folder.
func (o options) command(home string) (*exec.Cmd, error) {
	binary := o.binary
	if binary == "" {
		binary = filepath.Join(home, "program") // "mdptui" there is the folder of its saves
		out, err := exec.Command("go", "build", "-o", binary, "mdptui").CombinedOutput()
		if err != nil {
			return nil, fmt.Errorf("building mdptui: %w\n%s", err, out)
		}
	}
	command := exec.Command(binary, strings.Fields(o.arguments)...)
	command.Env = []string{"TERM=xterm-256color", "LANG=C.UTF-8"}
	command.Env = append(command.Env, "HOME="+home, "XDG_STATE_HOME="+home)
	command.Env = append(command.Env, strings.Fields(o.environment)...)
	return command, nil
}
