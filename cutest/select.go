package cutest

import (
	"context"
	"fmt"
	"regexp"
)

// Selection picks some of a set of problems. The zero value picks all.
type Selection struct {
	// Name and Class must match somewhere in a problem's name and class.
	Name, Class *regexp.Regexp
	// MinSize and MaxSize bound the number of variables plus rows; a MaxSize of
	// 0 is no bound. Problems are built to be measured, and one that cannot be
	// is kept, so that its fault is not hidden.
	MinSize, MaxSize int
	// Shard picks one of Shards parts, counted from 1. Problems are dealt to
	// the parts in turn before any is measured, so no part builds another's.
	Shard, Shards int
}

// Select returns the problems that s picks, in their order.
func (s Selection) Select(ctx context.Context, problems []Problem) (picked []Problem, err error) {
	if s.Shard == 0 && s.Shards == 0 {
		s.Shard, s.Shards = 1, 1
	}
	if s.Shard < 1 || s.Shard > s.Shards {
		return nil, fmt.Errorf("there is no shard %d of %d: shards are counted from 1", s.Shard, s.Shards)
	}
	dealt := 0
	for _, p := range problems {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if s.Name != nil && !s.Name.MatchString(p.Name) || s.Class != nil && !s.Class.MatchString(p.Class) {
			continue
		}
		if dealt%s.Shards == s.Shard-1 && s.fits(p) {
			picked = append(picked, p)
		}
		dealt++
	}
	return picked, nil
}

func (s Selection) fits(p Problem) bool {
	if s.MinSize == 0 && s.MaxSize == 0 {
		return true
	}
	built, err := p.Build()
	if err != nil {
		return true
	}
	d, err := built.Describe()
	n, m := d.Size()
	return err != nil || s.MinSize <= n+m && (s.MaxSize == 0 || n+m <= s.MaxSize)
}
