package io.github.camelrfid.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.javascript.jscomp.CheckLevel;
import com.google.javascript.jscomp.CommandLineRunner;
import com.google.javascript.jscomp.Compiler;
import com.google.javascript.jscomp.CompilerOptions;
import com.google.javascript.jscomp.DiagnosticGroups;
import com.google.javascript.jscomp.SortingErrorManager;
import com.google.javascript.jscomp.SourceFile;
import com.google.javascript.jscomp.WarningLevel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Checks the JavaScript modules of the gateway's web page with the Closure Compiler, which needs no browser. Only the
 * compiler's errors and warnings are used, and not the compiled code.
 */
@Tag("slow")
class PageScriptsTest {
    private static final Path PAGE = Path.of("src/main/resources/io/github/camelrfid/gateway/http/page");

    @Test
    void theModulesHaveNoUndefinedOrUnusedNamesAndNoWrongImports() throws IOException {
        List<SourceFile> modules = new ArrayList<>(List.of(
                SourceFile.fromCode("uplot.js", "export default /** @type {?} */ (null);"),
                SourceFile.fromCode(
                        "broken.js",
                        "import { byId } from './dom.js'; export function f() { let idle; byId(misspelt); }")));
        try (Stream<Path> files = Files.list(PAGE)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".js")).toList()) {
                assertThat(file).content(UTF_8).doesNotContain("innerHTML", "insertAdjacentHTML", "://");
                modules.add(SourceFile.fromCode(file.getFileName().toString(), Files.readString(file)));
            }
        }
        CompilerOptions options = new CompilerOptions();
        WarningLevel.VERBOSE.setOptionsForWarningLevel(options);
        options.setChecksOnly(true);
        options.setContinueAfterErrors(true);
        options.setLanguageOut(CompilerOptions.LanguageMode.NO_TRANSPILE);
        options.setWarningLevel(DiagnosticGroups.UNUSED_LOCAL_VARIABLE, CheckLevel.WARNING);
        // The modules have no type annotations, so the fields of the API's responses are unknown to the compiler.
        options.setWarningLevel(DiagnosticGroups.MISSING_PROPERTIES, CheckLevel.OFF);
        Compiler compiler = new Compiler(new SortingErrorManager(Set.of()));

        compiler.compile(CommandLineRunner.getBuiltinExterns(options.getEnvironment()), modules, options);

        assertThat(Stream.concat(compiler.getErrors().stream(), compiler.getWarnings().stream())
                        .map(Object::toString))
                .as("Only the faults of broken.js, which show that the checks work")
                .allMatch(fault -> fault.contains("broken.js"))
                .asString()
                .contains("idle", "misspelt");
    }
}
