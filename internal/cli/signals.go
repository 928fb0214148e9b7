package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// A signal cancels a command's context. What follows depends on whether the command has work to keep.
const (
	// readingGrace is how long one without any may take to notice. It may be stuck on a pipe, or in a parser.
	readingGrace = 200 * time.Millisecond
	// savingGrace is how long one with work may take after the signal is repeated. It is not
	// ended at once, since a closing terminal and the timeout command both send theirs twice.
	savingGrace = 2 * time.Second
)

var errInterrupted = shortError{errors.New("interrupted")}

// keepWork says that from now on the command has results, which it will print or save after a signal.
func (s *session) keepWork() { s.hasWork.Store(true) }

// watchSignals relays those that ask to stop. One that the parent ignores, as nohup does SIGHUP, stays ignored.
func watchSignals() (signals chan os.Signal, stop func()) {
	signals = make(chan os.Signal, 1)
	for _, each := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(each) {
			signal.Notify(signals, each)
		}
	}
	return signals, func() { signal.Stop(signals) }
}

// untilSignalled runs a command, and returns without it if that is slow to heed a signal.
func (s *session) untilSignalled(signals <-chan os.Signal, command func(context.Context) error) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	finished := make(chan error, 1)
	go func() { finished <- command(ctx) }()
	var patience <-chan time.Time
	for {
		select {
		case err := <-finished:
			switch {
			case err == nil || ctx.Err() == nil:
				return err
			case errors.Is(err, context.Canceled):
				return errInterrupted
			}
			return shortError{err}
		case <-signals:
			switch {
			case patience != nil:
			case !s.hasWork.Load():
				patience = time.After(readingGrace)
			case ctx.Err() != nil:
				patience = time.After(savingGrace)
			}
			cancel()
		case <-patience:
			return errInterrupted
		}
	}
}
