package io.github.camelrfid.gs1;

import java.math.BigInteger;
import java.time.Month;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The field codecs of the "+" schemes, such as sgtin+, which version 2.0 of the Tag Data Standard introduced. */
final class PlusSchemeFieldCodecs {
    /**
     * The GS1 application identifiers of the dates that dsgtin+ can hold. The EPC stores the kind of date as an index
     * into this list.
     */
    static final List<String> DATE_AIS = List.of("11", "13", "15", "16", "17", "7006", "7007");

    private PlusSchemeFieldCodecs() {}

    /** A fixed number of digits, stored in four bits each. */
    record FixedDigitsField(String name, int digits) implements EpcFieldCodec {
        @Override
        public String read(BitReader in) {
            return FieldAlphabet.DIGITS.check(name, CharacterEncoding.UPPER_HEX.read(in, name, digits), digits, digits);
        }

        @Override
        public void write(BitWriter out, String value) {
            CharacterEncoding.UPPER_HEX.write(out, FieldAlphabet.DIGITS.check(name, value, digits, digits));
        }
    }

    /**
     * Variable-length text: an encoding indicator (3 bits), the length (5 bits), and the characters. Writing uses the
     * shortest encoding that can represent the text.
     */
    record VariableTextField(String name, FieldAlphabet alphabet, int maxLength) implements EpcFieldCodec {
        VariableTextField(String name, int maxLength) {
            this(name, FieldAlphabet.TEXT, maxLength);
        }

        @Override
        public String read(BitReader in) {
            int indicator = in.readInt(3);
            CharacterEncoding encoding = Arrays.stream(CharacterEncoding.values())
                    .filter(candidate -> candidate.indicator == indicator)
                    .findAny()
                    .orElseThrow(
                            () -> new InvalidEpcException(name + " has the reserved encoding indicator " + indicator));
            return alphabet.check(name, encoding.read(in, name, in.readInt(5)), 1, maxLength);
        }

        @Override
        public void write(BitWriter out, String value) {
            alphabet.check(name, value, 1, maxLength);
            CharacterEncoding shortest = Arrays.stream(CharacterEncoding.values())
                    .filter(encoding -> encoding.canEncode(value))
                    .min(Comparator.comparingInt(encoding -> encoding.bits(value.length())))
                    .orElseThrow();
            out.write(3, shortest.indicator);
            out.write(5, value.length());
            shortest.write(out, value);
        }
    }

    /**
     * A field of up to twelve digits. It is stored as the number of digits (4 bits), followed by their value as one
     * binary number.
     */
    record VariableDigitsField(String name, boolean leadingZeros) implements EpcFieldCodec {
        @Override
        public String read(BitReader in) {
            return check(CharacterEncoding.NUMBER.read(in, name, in.readInt(4)));
        }

        @Override
        public void write(BitWriter out, String value) {
            out.write(4, check(value).length());
            CharacterEncoding.NUMBER.write(out, value);
        }

        private String check(String value) {
            FieldAlphabet.DIGITS.check(name, value, 1, 12);
            if (!leadingZeros && value.length() > 1 && value.startsWith("0")) {
                throw new InvalidEpcException(name + " " + value + " may not have a leading zero");
            }
            return value;
        }
    }

    /**
     * A field that starts with digits of four bits each. The 4-bit value F (hex) after the digits ends the field. The
     * value E instead means that the field continues with a {@link VariableTextField}.
     */
    record TerminatedField(String name, FieldAlphabet alphabet) implements EpcFieldCodec {
        private static final int MAX_LENGTH = 30;
        private static final int SHORTEST_PREFIX = 4;

        @Override
        public String read(BitReader in) {
            StringBuilder text = new StringBuilder();
            int nibble = in.readInt(4);
            for (; nibble < 10; nibble = in.readInt(4)) {
                text.append(nibble);
            }
            if (nibble < 0xE) {
                throw new InvalidEpcException(name + " has a 4-bit value that is neither a digit nor a terminator");
            }
            return check(nibble == 0xE ? text + rest().read(in) : text.toString());
        }

        @Override
        public void write(BitWriter out, String value) {
            int digits = leadingDigits(check(value));
            CharacterEncoding.UPPER_HEX.write(out, value.substring(0, digits) + (digits == value.length() ? "F" : "E"));
            if (digits < value.length()) {
                rest().write(out, value.substring(digits));
            }
        }

        private EpcFieldCodec rest() {
            return new VariableTextField(name, alphabet, MAX_LENGTH);
        }

        private String check(String value) {
            if (leadingDigits(alphabet.check(name, value, SHORTEST_PREFIX + 1, MAX_LENGTH)) < SHORTEST_PREFIX) {
                throw new InvalidEpcException(name + " must begin with a company prefix of at least 4 digits");
            }
            return value;
        }

        private static int leadingDigits(String value) {
            return (int) value.chars().takeWhile(Character::isDigit).count();
        }
    }

    /**
     * A date: type (4 bits), year (7), month (4) and day (5). The text value is the application identifier followed by
     * YYMMDD.
     */
    record DateField(String name) implements EpcFieldCodec {
        private static final List<EpcFieldCodec> YEAR_MONTH_DAY = List.of(
                new PaddedDigitsField("date year", 7, 2),
                new PaddedDigitsField("date month", 4, 2),
                new PaddedDigitsField("date day", 5, 2));

        @Override
        public String read(BitReader in) {
            int type = in.readInt(4);
            if (type >= DATE_AIS.size()) {
                throw new InvalidEpcException("date type " + type + " is reserved");
            }
            StringBuilder date = new StringBuilder();
            YEAR_MONTH_DAY.forEach(field -> date.append(field.read(in)));
            return DATE_AIS.get(type) + check(date.toString());
        }

        @Override
        public void write(BitWriter out, String value) {
            int start = value.length() - 6;
            check(value.substring(start));
            out.write(4, DATE_AIS.indexOf(value.substring(0, start)));
            for (int i = 0; i < 3; i++) {
                YEAR_MONTH_DAY.get(i).write(out, value.substring(start + 2 * i, start + 2 * i + 2));
            }
        }

        /** Checks a date in the form YYMMDD. Day 00 is valid and means the last day of the month. */
        private static String check(String date) {
            int number = Integer.parseInt(date);
            int month = number / 100 % 100;
            if (month < 1 || month > 12 || number % 100 > Month.of(month).length(number / 10_000 % 4 == 0)) {
                throw new InvalidEpcException("date " + date + " is not a valid date (YYMMDD)");
            }
            return date;
        }
    }

    /** The encodings of variable-length text. The code of a character is its index in {@code characters}. */
    private enum CharacterEncoding {
        NUMBER(0, 0, "0123456789") {
            @Override
            int bits(int length) {
                return BigInteger.TEN.pow(length).subtract(BigInteger.ONE).bitLength();
            }

            @Override
            String read(BitReader in, String name, int length) {
                return new EpcFieldCodec.PaddedDigitsField(name, bits(length), length).read(in);
            }

            @Override
            void write(BitWriter out, String value) {
                out.write(bits(value.length()), new BigInteger(value));
            }
        },
        UPPER_HEX(1, 4, "0123456789ABCDEF"),
        LOWER_HEX(2, 4, "0123456789abcdef"),
        BASE_64(3, 6, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"),
        ASCII(4, 7, ascii()),
        /**
         * Stores three characters a, b and c in 16 bits, as 1600a + 40b + c + 1. The space is the padding character.
         */
        CODE_40(5, 0, " ABCDEFGHIJKLMNOPQRSTUVWXYZ-.:0123456789") {
            @Override
            int bits(int length) {
                return (length + 2) / 3 * 16;
            }

            @Override
            String read(BitReader in, String name, int length) {
                StringBuilder text = new StringBuilder();
                while (text.length() < length) {
                    int triplet = in.readInt(16) - 1;
                    if (triplet < 0 || triplet >= 64_000) {
                        throw new InvalidEpcException(name + " has a 16-bit value that does not encode any characters");
                    }
                    text.append(character(triplet / 1600))
                            .append(character(triplet / 40 % 40))
                            .append(character(triplet % 40));
                }
                if (!text.substring(length).isBlank()) {
                    throw new InvalidEpcException(name + " has a character in its padding");
                }
                return text.substring(0, length);
            }

            @Override
            void write(BitWriter out, String value) {
                String padded = value + "  ";
                for (int i = 0; i < value.length(); i += 3) {
                    out.write(16, 1600L * code(padded, i) + 40L * code(padded, i + 1) + code(padded, i + 2) + 1);
                }
            }
        };

        private final int indicator;
        private final int bitsEach;
        private final String characters;

        CharacterEncoding(int indicator, int bitsEach, String characters) {
            this.indicator = indicator;
            this.bitsEach = bitsEach;
            this.characters = characters;
        }

        private static String ascii() {
            return IntStream.range(0, 128).mapToObj(Character::toString).collect(Collectors.joining());
        }

        boolean canEncode(String value) {
            return value.chars().allMatch(c -> characters.indexOf(c) >= 0);
        }

        char character(int code) {
            return characters.charAt(code);
        }

        int code(String value, int index) {
            return characters.indexOf(value.charAt(index));
        }

        int bits(int length) {
            return length * bitsEach;
        }

        String read(BitReader in, String name, int length) {
            StringBuilder text = new StringBuilder();
            while (text.length() < length) {
                text.append(character(in.readInt(bitsEach)));
            }
            return text.toString();
        }

        void write(BitWriter out, String value) {
            value.chars().forEach(c -> out.write(bitsEach, characters.indexOf(c)));
        }
    }
}
