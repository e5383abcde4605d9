package variated

import (
	"errors"
	"time"
)

const (
	firstValues    = 64
	aheadFromBlock = 3      // A short run never gets this far, and so fetches nothing ahead.
	ampleValues    = 32_768 // Blocks grow past this only while each is used up quickly, which bounds memory.
	mostValues     = 1_048_576
	quickUse       = 50 * time.Millisecond
)

// blocks gives an input's blocks in turn. They start small and double, and the next is fetched while one is used.
type blocks struct {
	from                  source
	width, rows, mostRows int
	received              int
	receivedAt            time.Time
	cursor                string
	coming                chan *block
	inUse, spare          []byte
}

func newBlocks(from source, width int, cursor string) blocks {
	mostRows := max(positiveOr(from.client.Block, mostValues)/width, 1)
	rows := min(max(firstValues/width, 1), mostRows)
	return blocks{from: from, width: width, rows: rows, mostRows: mostRows, cursor: cursor}
}

func (b *blocks) hasNext() bool { return b.received == 0 || b.cursor != "" }

// next overwrites the block before it.
func (b *blocks) next() (next *block, err error) {
	quick := time.Since(b.receivedAt) < quickUse
	if b.coming != nil {
		next, b.coming = <-b.coming, nil
	}
	if next == nil {
		if next, err = b.fetch(); err != nil {
			return nil, err
		}
	}
	b.inUse, b.spare, b.cursor = next.bytes, b.inUse, next.cursor
	b.received++
	b.receivedAt = time.Now()
	if quick || b.rows*b.width < ampleValues {
		b.rows = min(2*b.rows, b.mostRows)
	}
	if b.cursor != "" && b.received >= aheadFromBlock {
		b.coming = make(chan *block, 1)
		go b.fetchAhead(b.coming)
	}
	return next, nil
}

// fetchAhead makes one attempt, so that an abandoned input never goes on retrying. No field changes meanwhile.
func (b *blocks) fetchAhead(coming chan<- *block) {
	next, _ := b.from.read(b.rows, b.width, b.cursor, b.spare, 1)
	coming <- next
}

func (b *blocks) fetch() (*block, error) {
	for {
		next, err := b.from.read(b.rows, b.width, b.cursor, b.spare, b.from.client.attempts())
		var refusal *Error
		if b.rows == 1 || !errors.As(err, &refusal) || refusal.Pointer != "/count" {
			return next, err
		}
		// The block is over one of the server's limits.
		b.rows /= 2
		b.mostRows = b.rows
	}
}
