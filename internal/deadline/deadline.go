// Package deadline shares a time limit between the stages of a computation.
package deadline

import (
	"context"
	"time"
)

// Share returns a context that ends after the given share of the time that ctx has left, if it has a deadline.
func Share(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	end, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(end))))
}

// Grace returns ctx, or if that has ended, a context that lasts the given time. It is for the last step towards an answer.
func Grace(ctx context.Context, extra time.Duration) (context.Context, context.CancelFunc) {
	if ctx.Err() == nil {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(context.WithoutCancel(ctx), extra)
}
