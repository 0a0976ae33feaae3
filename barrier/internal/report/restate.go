package report

import "github.com/interior/interior/nlp"

// Restate writes the message of a result anew, for the problem d. cause is a clause
// for it, or empty.
func Restate(result *nlp.Result, d *nlp.Description, cause string) {
	result.Message = message(cause, d, result)
}
