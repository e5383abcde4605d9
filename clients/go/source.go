package variated

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/http"
	"slices"
)

// A Column is one value of a row. A categorical column's values are positions in its Labels.
type Column struct {
	Name   string
	Labels []string
}

// A description is what a read of no values says about an input.
type description struct {
	Recipe  json.RawMessage
	Cursor  string
	Labels  []string
	Columns []Column
}

func (d *description) width() int { return max(len(d.Columns), 1) }

// A source is a study's input, or else a recipe that is posted each time.
type source struct {
	ctx         context.Context
	client      *Client
	path, query string
	recipe      []byte
	version     int
}

func (s *source) target(format string, count int, cursor string) string {
	if cursor != "" {
		cursor = "&cursor=" + cursor
	}
	return fmt.Sprintf("%s%s?count=%d%s%s", s.path, format, count, s.query, cursor)
}

func (s *source) describe(cursor string) (about description, err error) {
	target := s.target("", 0, cursor)
	err = s.client.fetch(s.ctx, target, s.recipe, s.client.attempts(), func(response *http.Response) error {
		about = description{}
		body, err := io.ReadAll(response.Body)
		if err == nil && (json.Unmarshal(body, &about) != nil || about.Recipe == nil || about.Cursor == "") {
			return errMismatch
		}
		return err
	})
	return about, err
}

func (s *source) read(rows, width int, cursor string, buffer []byte, attempts int) (*block, error) {
	next := &block{bytes: buffer}
	err := s.client.fetch(s.ctx, s.target(".bin", rows, cursor), s.recipe, attempts, func(response *http.Response) error {
		count := number(response, "Variated-Count")
		// A part is short exactly when it has no cursor.
		last := response.Header.Get("Variated-Cursor") == ""
		if count < 0 || count > rows || last != (count < rows) || number(response, "Variated-Width") != width ||
			s.version != 0 && number(response, "Variated-Version") != s.version {
			return errMismatch
		}
		return next.fill(response, count*width)
	})
	if err != nil {
		return nil, err
	}
	return next, nil
}

// A block is the whole of a binary response.
type block struct {
	bytes           []byte
	cursor, warning string
}

func (b *block) fill(response *http.Response, values int) error {
	b.bytes = slices.Grow(b.bytes[:0], 8*values)[:8*values]
	b.cursor, b.warning = response.Header.Get("Variated-Cursor"), response.Header.Get("Variated-Warning")
	if _, err := io.ReadFull(response.Body, b.bytes); err != nil {
		return err
	}
	if _, err := io.ReadFull(response.Body, make([]byte, 1)); err != io.EOF {
		return errMismatch
	}
	return nil
}

func double(bytes []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(bytes)) }
