package io.github.camelrfid.internal.protocol.llrp.codec;

import io.github.camelrfid.internal.codec.Frame;
import java.util.ArrayList;
import java.util.List;

/**
 * The result that a reader puts into each reply.
 *
 * @param text the reader's own description, which may be empty
 * @param location the parameter and field that the reader objects to, or an empty string
 */
public record LlrpStatus(int code, String text, String location) {
    private static final int DEVICE_ERROR = 401;

    /**
     * The limit for parsing ParameterError parameters that contain each other. Their nesting mirrors that of the faulty
     * request, and no request is nested this deeply.
     */
    private static final int MAX_DEPTH = 8;

    /**
     * The meanings of the status codes 100 to 108 (errors in a message) and 200 to 208 (the same errors in a
     * parameter).
     */
    private static final List<String> MEANINGS = List.of(
            "a parameter is wrong",
            "a field is wrong",
            "a parameter is unexpected",
            "a parameter is missing",
            "a parameter is given twice",
            "there are too many parameters",
            "a field has too many values",
            "a parameter is unknown",
            "a field is unknown");

    /** Returns the status of a reply or of an ERROR_MESSAGE, or throws a {@link MalformedMessageException}. */
    public static LlrpStatus of(Frame reply) {
        LlrpFieldDecoder status =
                parametersOf(reply).require(ParameterType.LLRP_STATUS).fields();
        int code = status.u16();
        if (code == 0 && reply.code() == MessageType.ERROR_MESSAGE) {
            throw new MalformedMessageException("an error message reports success");
        }
        return new LlrpStatus(code, status.text(), locate(status.parameters()));
    }

    /** Returns the parameters of a reply. In a custom message, they follow the vendor and the subtype. */
    public static LlrpParameterList parametersOf(Frame reply) {
        return LlrpFieldDecoder.of(reply)
                .skip(reply.code() == MessageType.CUSTOM_MESSAGE ? 5 : 0)
                .parameters();
    }

    private static String locate(LlrpParameterList errors) {
        List<String> path = new ArrayList<>();
        LlrpParameterList level = errors;
        while (path.size() < MAX_DEPTH
                && level.first(ParameterType.PARAMETER_ERROR).isPresent()) {
            LlrpFieldDecoder error =
                    level.require(ParameterType.PARAMETER_ERROR).fields();
            path.add("parameter " + error.u16());
            level = error.skip(2).parameters();
        }
        level.first(ParameterType.FIELD_ERROR)
                .ifPresent(error -> path.add("field " + error.fields().u16()));
        return String.join(", ", path);
    }

    public boolean isSuccess() {
        return code == 0;
    }

    /** Returns whether the status is a device error: the request was valid, but the reader failed to carry it out. */
    public boolean isDeviceError() {
        return code == DEVICE_ERROR;
    }

    /**
     * Describes the status for an error message: the meaning of the code, then the parameter that the reader objects to
     * and the reader's own description, if the reply has them.
     */
    public String meaning() {
        return meaningOfCode() + (location.isEmpty() ? "" : " in " + location) + (text.isEmpty() ? "" : ": " + text);
    }

    private String meaningOfCode() {
        if (code >= 100 && code < 300 && code % 100 < MEANINGS.size()) {
            return MEANINGS.get(code % 100);
        }
        return switch (code) {
            case 0 -> "success";
            case 109 -> "the message is not supported";
            case 110 -> "the LLRP version is not supported";
            case 111, 209 -> "a parameter is not supported";
            case 112 -> "the message is unexpected";
            case 300 -> "a value is invalid";
            case 301 -> "a value is out of range";
            case DEVICE_ERROR -> "the reader has a device error";
            default -> "LLRP status " + code;
        };
    }
}
