//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode/utf8"
)

// namedKeys gives what a terminal sends for each key that has no character.
var namedKeys = map[string]string{
	"enter": "\r", "esc": "\x1b", "tab": "\t", "shift+tab": "\x1b[Z", "space": " ",
	"backspace": "\x7f", "delete": "\x1b[3~", "home": "\x1b[H", "end": "\x1b[F",
	"pgup": "\x1b[5~", "pgdn": "\x1b[6~",
	"up": "\x1b[A", "down": "\x1b[B", "right": "\x1b[C", "left": "\x1b[D",
	"shift+up": "\x1b[1;2A", "shift+down": "\x1b[1;2B",
	"shift+right": "\x1b[1;2C", "shift+left": "\x1b[1;2D",
}

// mouseReports gives what a terminal sends for each use of the mouse, at a column and a row.
var mouseReports = map[string]string{
	"point":      "\x1b[<35;%[1]d;%[2]dM",
	"click":      "\x1b[<0;%[1]d;%[2]dM\x1b[<0;%[1]d;%[2]dm",
	"press":      "\x1b[<0;%[1]d;%[2]dM",
	"drag":       "\x1b[<32;%[1]d;%[2]dM",
	"release":    "\x1b[<0;%[1]d;%[2]dm",
	"wheel-up":   "\x1b[<64;%[1]d;%[2]dM",
	"wheel-down": "\x1b[<65;%[1]d;%[2]dM",
}

func (s *session) do(step string, c camera) error {
	verb, argument, _ := strings.Cut(step, ":")
	switch verb {
	case "type":
		return s.send(argument)
	case "wait":
		return s.waitUntil(func(screen string) bool { return strings.Contains(screen, argument) })
	case "sleep":
		duration, err := time.ParseDuration(argument)
		time.Sleep(duration)
		return err
	case "size":
		return s.resize(argument)
	case "shot":
		return s.shoot(argument, c)
	}
	input, err := inputOf(step)
	if err != nil {
		return err
	}
	return s.send(input)
}

// inputOf returns what a terminal sends for a step with a key or the mouse.
func inputOf(step string) (string, error) {
	verb, argument, _ := strings.Cut(step, ":")
	letter, withControl := strings.CutPrefix(step, "ctrl+")
	switch {
	case utf8.RuneCountInString(step) == 1:
		return step, nil
	case namedKeys[step] != "":
		return namedKeys[step], nil
	case withControl && len(letter) == 1:
		return string(rune(letter[0] & 0x1f)), nil
	case mouseReports[verb] == "":
		return "", errors.New("no such step; go doc ./tui/internal/capture lists them")
	}
	var column, row int
	if _, err := fmt.Sscanf(argument, "%d,%d", &column, &row); err != nil {
		return "", errors.New("give the cell as a column and a row, such as 40,10")
	}
	return fmt.Sprintf(mouseReports[verb], column+1, row+1), nil
}

func (s *session) shoot(path string, c camera) error {
	s.mutex.Lock()
	picture, plain := c.colours.pictureOf(s.emulator), s.emulator.String()
	s.mutex.Unlock()
	var data []byte
	var err error
	switch filepath.Ext(path) {
	case ".txt":
		data = []byte(plain + "\n")
	case ".svg":
		data = picture.svg()
	case ".png":
		data, err = picture.png(c.font)
	default:
		err = errors.New("end the name in .png, .svg or .txt")
	}
	if err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}
