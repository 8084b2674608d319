package wire

import "encoding/binary"

// PeekSender reads the first two fields of msg/Sender from a message between
// robots, in CDR. They are the same in every version of the protocol.
func PeekSender(cdr []byte) (protocol uint16, robot string, ok bool) {
	const protocolAt, lengthAt, nameAt = 4, 8, 12 // behind four bytes that name the encoding
	if len(cdr) < nameAt {
		return 0, "", false
	}
	var order binary.ByteOrder = binary.BigEndian
	if cdr[1]&1 == 1 {
		order = binary.LittleEndian
	}
	length := uint64(order.Uint32(cdr[lengthAt:])) // with a closing zero
	if length == 0 || length > uint64(len(cdr)-nameAt) {
		return 0, "", false
	}
	return order.Uint16(cdr[protocolAt:]), string(cdr[nameAt : nameAt+length-1]), true
}
