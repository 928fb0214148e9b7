package tui
import "context"
type Options struct{Open, Theme string; Resume, ASCII bool}
func Run(context.Context, Options) error {return nil}
