package io.github.camelrfid.gs1;

import java.math.BigInteger;

/**
 * Encodes and decodes one bit field of an EPC. Reading and writing both throw {@link InvalidEpcException} for a value
 * that the field does not allow. The codecs in this file are for schemes such as sgtin-96. The codecs for the "+"
 * schemes, such as sgtin+, are in {@link PlusSchemeFieldCodecs}.
 */
interface EpcFieldCodec {

    /** Returns the field's name, as used in error messages. */
    String name();

    String read(BitReader in);

    void write(BitWriter out, String value);

    /**
     * A number that is always written with {@code digits} digits, padded with leading zeros. If {@code digits} is 0,
     * all bits are zero and the value is the empty string.
     */
    record PaddedDigitsField(String name, int bits, int digits) implements EpcFieldCodec {
        @Override
        public String read(BitReader in) {
            String number = in.readDecimal(bits);
            String significant = number.equals("0") ? "" : number;
            if (significant.length() > digits) {
                throw new InvalidEpcException(
                        name + " " + number + " is out of range: it must fit " + digits + " digits");
            }
            return significant.length() == digits
                    ? significant
                    : "0".repeat(digits - significant.length()) + significant;
        }

        @Override
        public void write(BitWriter out, String value) {
            out.write(bits, new BigInteger("0" + FieldAlphabet.DIGITS.check(name, value, digits, digits)));
        }
    }

    /** An unsigned integer, written without leading zeros. */
    record IntegerField(String name, int bits, long max) implements EpcFieldCodec {
        IntegerField(String name, int bits) {
            this(name, bits, (1L << bits) - 1);
        }

        static IntegerField ofDigits(String name, int bits, int digits) {
            BigInteger nines = BigInteger.TEN.pow(digits).subtract(BigInteger.ONE);
            return new IntegerField(
                    name, bits, nines.min(BigInteger.valueOf((1L << bits) - 1)).longValueExact());
        }

        @Override
        public String read(BitReader in) {
            long number = in.read(bits);
            if (number > max) {
                throw outOfRange(Long.toString(number));
            }
            return Long.toString(number);
        }

        @Override
        public void write(BitWriter out, String value) {
            BigInteger number = new BigInteger(FieldAlphabet.DIGITS.check(name, value, 1, 30));
            if (!number.toString().equals(value)) {
                throw new InvalidEpcException(
                        name + " " + value + " has a leading zero, which this scheme cannot encode");
            }
            if (number.compareTo(BigInteger.valueOf(max)) > 0) {
                throw outOfRange(value);
            }
            out.write(bits, number);
        }

        private InvalidEpcException outOfRange(String value) {
            return new InvalidEpcException(name + " " + value + " is out of range: it must be 0 to " + max);
        }
    }

    /** A string of digits, stored as a number with a 1 prepended so that leading zeros are preserved. */
    record NumericStringField(String name, int bits, int maxDigits) implements EpcFieldCodec {
        @Override
        public String read(BitReader in) {
            String number = in.readDecimal(bits);
            if (number.length() < 2 || number.charAt(0) != '1') {
                throw new InvalidEpcException(
                        name + " is stored as " + number + ", which is not a 1 followed by digits");
            }
            return FieldAlphabet.DIGITS.check(name, number.substring(1), 1, maxDigits);
        }

        @Override
        public void write(BitWriter out, String value) {
            out.write(bits, new BigInteger("1" + FieldAlphabet.DIGITS.check(name, value, 1, maxDigits)));
        }
    }

    /** Text of 7-bit ASCII characters, left-aligned and padded with zero bits. */
    record SevenBitTextField(String name, int bits, int maxLength) implements EpcFieldCodec {
        SevenBitTextField(String name, int maxLength) {
            this(name, 7 * maxLength, maxLength);
        }

        @Override
        public String read(BitReader in) {
            StringBuilder text = new StringBuilder();
            boolean ended = false;
            for (int left = bits; left > 0; left -= 7) {
                int code = in.readInt(Math.min(left, 7));
                ended |= code == 0 || left < 7;
                if (!ended) {
                    text.append((char) code);
                } else if (code != 0) {
                    throw new InvalidEpcException(name + " has a character in its padding");
                }
            }
            return FieldAlphabet.TEXT.check(name, text.toString(), 1, maxLength);
        }

        @Override
        public void write(BitWriter out, String value) {
            FieldAlphabet.TEXT.check(name, value, 1, maxLength).chars().forEach(c -> out.write(7, c));
            out.write(bits - 7 * value.length(), 0);
        }
    }

    /** Text that stores the low six bits of each ASCII character, terminated by six zero bits. */
    record SixBitTextField(String name, int maxLength) implements EpcFieldCodec {
        @Override
        public String read(BitReader in) {
            StringBuilder text = new StringBuilder();
            for (int code = in.readInt(6); code != 0; code = in.readInt(6)) {
                text.append((char) (code < 32 ? code + 64 : code));
            }
            return FieldAlphabet.PART.check(name, text.toString(), 1, maxLength);
        }

        @Override
        public void write(BitWriter out, String value) {
            FieldAlphabet.PART.check(name, value, 1, maxLength).chars().forEach(c -> out.write(6, c & 0x3F));
            out.write(6, 0);
        }
    }

    /** A US Department of Defense identifier in six ASCII bytes: a DoDAAC, or a space followed by a CAGE code. */
    record CageField(String name) implements EpcFieldCodec {
        @Override
        public String read(BitReader in) {
            StringBuilder text = new StringBuilder();
            for (int i = 0; i < 6; i++) {
                text.append((char) in.readInt(8));
            }
            return FieldAlphabet.CAGE.check(name, text.substring(text.charAt(0) == ' ' ? 1 : 0), 5, 6);
        }

        @Override
        public void write(BitWriter out, String value) {
            FieldAlphabet.CAGE.check(name, value, 5, 6);
            (" ".repeat(6 - value.length()) + value).chars().forEach(c -> out.write(8, c));
        }
    }
}
