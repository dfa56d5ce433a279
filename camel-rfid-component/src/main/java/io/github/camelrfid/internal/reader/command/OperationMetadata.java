package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Collects the name, harm level, description and examples of an operation, for tools and the reference pages. */
final class OperationMetadata {
    final String name;
    final Harm harm;
    private final String description;
    private final List<String> examples = new ArrayList<>();

    OperationMetadata(String name, Harm harm, String description) {
        this.name = name;
        this.harm = harm;
        this.description = description;
    }

    void example(String json) {
        examples.add(json.replace('\'', '"'));
    }

    OperationInfo info(List<Integer> codes, ArgumentSchema schema, List<String> results) {
        return new OperationInfo(
                name,
                description,
                codes.stream().distinct().map(OperationMetadata::hex).toList(),
                schema.fields().stream().map(OperationMetadata::argument).toList(),
                results.stream().distinct().toList(),
                harm,
                examples.isEmpty()
                        ? List.of(Map.of())
                        : examples.stream().map(Json::readObject).toList());
    }

    private static String hex(int code) {
        return code > 0xFF ? Hex.ofWord(code) : Hex.ofByte(code);
    }

    private static OperationInfo.Argument argument(FieldSpec<?> field) {
        return new OperationInfo.Argument(
                field.name(), field.description(), field.allowed(), field.required(), field.isSecret());
    }
}
