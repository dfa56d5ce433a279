package io.github.camelrfid.catalog;

import io.github.camelrfid.component.RfidComponent;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The component's classes that are reached by reflection, in the form that GraalVM's native-image reads. */
final class ReflectionHints {
    private static final String BASE = "io.github.camelrfid.";
    private static final Pattern SERVICE = Pattern.compile("^(?:class=)?(" + BASE + "[\\w.$]+)$", Pattern.MULTILINE);

    private ReflectionHints() {}

    static String text() throws Exception {
        Map<String, String> hints = new TreeMap<>();
        for (Map.Entry<String, String> file : Checkout.componentFiles().entrySet()) {
            String name = file.getKey();
            String type = name.replaceFirst("\\.class$", "").replace('/', '.');
            if (name.startsWith("META-INF/services/")) {
                SERVICE.matcher(file.getValue())
                        .results()
                        .forEach(service -> hints.putIfAbsent(service.group(1), "\"allPublicConstructors\": true"));
            } else if (name.endsWith(".class") && isLookedInto(type, file.getValue())) {
                hints.put(
                        type,
                        "\"allDeclaredConstructors\": true, \"allDeclaredMethods\": true, \"allDeclaredFields\": true");
            }
        }
        return hints.entrySet().stream()
                .map(hint -> "  {\"name\": \"" + hint.getKey() + "\", " + hint.getValue() + "}")
                .collect(Collectors.joining(",\n", "[\n", "\n]\n"));
    }

    /** Jackson reads annotations, JMX calls methods, and a route's expressions call those of any type of the API. */
    private static boolean isLookedInto(String type, String bytecode) throws ClassNotFoundException {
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
