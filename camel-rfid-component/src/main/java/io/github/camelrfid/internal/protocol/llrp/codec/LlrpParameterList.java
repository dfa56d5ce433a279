package io.github.camelrfid.internal.protocol.llrp.codec;

import java.util.List;
import java.util.Optional;

/** The parameters directly inside a message or another parameter. They are looked up by type, so any order is accepted. */
public record LlrpParameterList(List<LlrpParameter> all) {
    public List<LlrpParameter> all(int type) {
        return all.stream().filter(parameter -> parameter.type() == type).toList();
    }

    public Optional<LlrpParameter> first(int type) {
        return all.stream().filter(parameter -> parameter.type() == type).findFirst();
    }

    /** Returns the first parameter of this type, or throws a {@link MalformedMessageException}. */
    public LlrpParameter require(int type) {
        return first(type).orElseThrow(() -> new MalformedMessageException("the parameter " + type + " is missing"));
    }

    /**
     * Returns the child parameters of the first parameter of this type. {@code fieldBytes} is the size of the fields
     * that precede the children.
     */
    public LlrpParameterList inside(int type, int fieldBytes) {
        return first(type)
                .map(parameter -> parameter.fields().skip(fieldBytes).parameters())
                .orElseGet(() -> new LlrpParameterList(List.of()));
    }
}
