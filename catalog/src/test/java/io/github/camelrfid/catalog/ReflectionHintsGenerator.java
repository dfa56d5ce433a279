package io.github.camelrfid.catalog;

import io.github.camelrfid.component.RfidComponent;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Generates {@code reflect-config.json}, which tells GraalVM's native-image which classes are accessed by reflection.
 */
final class ReflectionHintsGenerator {
    private static final String BASE = "io.github.camelrfid.";
    private static final Pattern SERVICE = Pattern.compile("^(?:class=)?(" + BASE + "[\\w.$]+)$", Pattern.MULTILINE);

    private ReflectionHintsGenerator() {}

    static String text() throws Exception {
        Map<String, String> hints = new TreeMap<>();
        for (Map.Entry<String, String> file : ProjectFiles.componentFiles().entrySet()) {
            String name = file.getKey();
            String type = name.replaceFirst("\\.class$", "").replace('/', '.');
            if (name.startsWith("META-INF/services/")) {
                SERVICE.matcher(file.getValue())
                        .results()
                        .forEach(service -> hints.putIfAbsent(service.group(1), "\"allPublicConstructors\": true"));
            } else if (name.endsWith(".class") && needsReflection(type, file.getValue())) {
                hints.put(
                        type,
                        "\"allDeclaredConstructors\": true, \"allDeclaredMethods\": true, \"allDeclaredFields\": true");
            }
        }
        return hints.entrySet().stream()
                .map(hint -> "  {\"name\": \"" + hint.getKey() + "\", " + hint.getValue() + "}")
                .collect(Collectors.joining(",\n", "[\n", "\n]\n"));
    }

    /**
     * Returns whether the class is accessed by reflection. Jackson does that for annotated classes, JMX for managed
     * classes, and route expressions for any public API type.
     */
    private static boolean needsReflection(String type, String bytecode) throws ClassNotFoundException {
        if (bytecode.contains("Lcom/fasterxml/jackson/annotation/")
                || bytecode.contains("Lorg/apache/camel/api/management/Managed")) {
            return true;
        }
        return !type.startsWith(BASE + "internal.")
                && !bytecode.contains("org/springframework/")
                && Modifier.isPublic(Class.forName(type, false, RfidComponent.class.getClassLoader())
                        .getNestHost()
                        .getModifiers());
    }
}
