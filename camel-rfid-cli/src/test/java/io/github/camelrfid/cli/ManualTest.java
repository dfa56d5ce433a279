package io.github.camelrfid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every route and command of every page is run on simulated readers, or stands in a tested source, or is listed here. */
class ManualTest {
    /** The commands that are not run here, and why. */
    private static final Map<String, String> NOT_RUN = Map.of(
            "(\\w+=\\S+ )?mvn .*|cd \\S+", "Maven runs this test. An example's own test runs its application",
            "camel-rfid-benchmarks/run.*", "It takes minutes, and a quiet machine",
            "java .*-jar target/.*|curl localhost:8080/.*|(\\w+=\\S+ )?target/karaf/bin/karaf",
                    "The example's own test starts the packaged application and asks it",
            "feature:.*", "It is for Karaf's console. KarafIT installs the features",
            "sudo .*", "It changes the machine",
            "(\\./)?rfid demo", "RfidTest runs it");

    private static final Set<String> RUN = Set.of("java", "yaml", "uri", "sh");
    private static final Set<String> QUOTED = Set.of("properties", "xml");
    private static final Set<String> NO_CODE = Set.of("", "text", "json", "sql");
    private static final Pattern LIKE_CODE = Pattern.compile(
            "(?m)^ *(\\$ |[./]*rfid |mvn |java |sudo |curl |feature:|- (from|route):|camel\\.[\\w.-]+ *=|from\\(|\\w+\\.\\w+\\(.*;)");
    private static final Pattern PROPERTY = Pattern.compile("(?:-D|\\.jar --)(?:test=)?([\\w.-]+)");
    private static final Map<String, String> SOURCES = Page.FILES.stream()
            .filter(file -> file.toString().matches(".*(?<!ManualTest)\\.(java|xml|yaml|properties)"))
            .collect(Collectors.toMap(Page::nameOf, Page::textOf));

    private static Snippet.Compiled java;

    @TempDir
    Path folder;

    @BeforeAll
    static void compile(@TempDir Path classes) throws IOException {
        java = new Snippet.Compiled(
                Page.ALL.stream().flatMap(page -> ownJava(page).stream()).toList(), classes);
    }

    @AfterAll
    static void close() throws IOException {
        if (java != null) {
            java.close();
        }
    }

    @Test
    void everyBlockIsOfAKindThatIsTested() {
        assertThat(blocks().filter(block -> !RUN.contains(block.language())))
                .isNotEmpty()
                .allSatisfy(block -> assertThat(
                                NO_CODE.contains(block.language())
                                        ? !LIKE_CODE.matcher(block.text()).find()
                                        : QUOTED.contains(block.language()) && isInATestedSource(block))
                        .withFailMessage("%s must be marked java, yaml or sh, or stand in a tested source", block)
                        .isTrue());
    }

    static Stream<Page> pagesWithRoutes() {
        return Page.ALL.stream()
                .filter(page -> !ownJava(page).isEmpty() || !page.blocks("yaml").isEmpty());
    }

    /** Together, as one may ask what another tracks. */
    @ParameterizedTest
    @MethodSource("pagesWithRoutes")
    void theJavaAndYamlOfAPageRun(Page page) throws Exception {
        run(page, java);
    }

    static Stream<Page.Block> blocksOfUris() {
        return blocks().filter(block -> block.language().equals("uri"));
    }

    @ParameterizedTest
    @MethodSource("blocksOfUris")
    void theUrisOfABlockRun(Page.Block block) throws Exception {
        try (Stage stage = new Stage(folder);
                StagedCamel camel = new StagedCamel(stage)) {
            for (String uri : block.text().lines().toList()) {
                camel.addUri(uri);
            }
            camel.run();
        }
    }

    static Stream<ShellLine> commands() {
        Stream<ShellLine> inBlocks = blocks().filter(block -> block.language().equals("sh"))
                .flatMap(block -> ShellLine.in(block.page().file(), block.text()));
        Stream<ShellLine> inProse = Page.ALL.stream()
                .flatMap(page -> page.codeInProse()
                        .filter(code -> code.matches("\\./rfid \\S+ .*|mvn .*"))
                        .flatMap(code -> ShellLine.in(page.file(), code)));
        Stream<ShellLine> inHelp = new Rfid(null)
                .commands().getSubcommands().values().stream()
                        .flatMap(command -> Stream.of(
                                command.getCommandSpec().usageMessage().footer()))
                        .flatMap(line -> ShellLine.in(Page.ROOT.resolve("rfid"), line));
        Set<String> seen = new HashSet<>();
        return Stream.of(inBlocks, inProse, inHelp)
                .flatMap(lines -> lines)
                .filter(line -> !line.isRfid() || seen.add(line.text().replace("./rfid", "rfid") + line.output()));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandRunsOrIsListedAndNamesWhatExists(ShellLine command) {
        if (NOT_RUN.keySet().stream().anyMatch(command.text()::matches)) {
            assertThat(unknownProperties(command)).isEmpty();
            return;
        }
        assertThat(command.isRfid()).as("It is neither rfid nor in NOT_RUN").isTrue();
        assumeTrue(OS.LINUX.isCurrentOs() || !command.text().contains("--serial"), "It needs a pseudo-terminal");
        try (Stage stage = new Stage(folder)) {
            command.run(stage);
        }
    }

    @Test
    void aFaultInABlockIsFound() throws IOException {
        Page misspelt = page("java", "from(\"rfid:mm:sim\").too(\"kafka:tags\");");
        Page untrue = page("java", "Epc epc = Epc.decode(\"" + Call.SGTIN + "\");\nepc.serial(); // 1234");
        Page failing = page("yaml", "- from: {uri: 'rfid:mm:sim', steps: [{to: 'rfid:mm:sim?operation=write'}]}");

        assertThatThrownBy(() -> new Snippet.Compiled(misspelt.blocks(), folder))
                .hasMessageContaining("new_md_1.java:2");
        try (Snippet.Compiled compiled = new Snippet.Compiled(untrue.blocks(), folder)) {
            assertThatThrownBy(() -> run(untrue, compiled)).hasStackTraceContaining("6789");
            assertThatThrownBy(() -> run(failing, compiled)).hasMessageContaining("InvalidRequestException");
        }
        assertThat(isInATestedSource(
                        page("properties", "no.such = line").blocks().get(0)))
                .isFalse();
    }

    private void run(Page page, Snippet.Compiled compiled) throws Exception {
        try (Stage stage = new Stage(folder);
                StagedCamel camel = new StagedCamel(stage)) {
            for (Page.Block block : ownJava(page)) {
                camel.add(compiled.on(stage, block));
            }
            for (Page.Block block : page.blocks("yaml")) {
                camel.addYaml(block.text());
            }
            camel.run();
        }
    }

    private static Page page(String language, String code) {
        return Page.of(Page.ROOT.resolve("new.md"), "```" + language + "\n" + code + "\n```\n");
    }

    private static Stream<Page.Block> blocks() {
        return Page.ALL.stream().flatMap(page -> page.blocks().stream());
    }

    private static List<Page.Block> ownJava(Page page) {
        return page.blocks("java").stream()
                .filter(block -> !isInATestedSource(block))
                .toList();
    }

    /** The examples, and the projects that are built outside the checkout. */
    private static final List<String> TESTED_SOURCES = sources("camel-rfid-(examples|compatibility)/.*")
            .map(text -> withoutLayout(text.replace("${camel-rfid.version}", version())))
            .toList();

    private static boolean isInATestedSource(Page.Block block) {
        String code = withoutLayout(block.text());
        return TESTED_SOURCES.stream().anyMatch(source -> source.contains(code));
    }

    /** An example must know a property itself. Another command's property, or its test, may stand anywhere. */
    private static List<String> unknownProperties(ShellLine command) {
        String folder = Page.nameOf(command.page().getParent());
        String where = folder.startsWith("camel-rfid-examples/") ? "pom.xml|" + folder + "/.*" : ".*";
        return PROPERTY.matcher(command.text())
                .results()
                .map(property -> property.group(1))
                .filter(name -> !name.matches("skipTests|surefire\\..*"))
                .filter(name -> sources(where).noneMatch(text -> text.contains(name)))
                .toList();
    }

    private static Stream<String> sources(String names) {
        return SOURCES.keySet().stream()
                .filter(Pattern.compile(names).asMatchPredicate())
                .map(SOURCES::get);
    }

    private static String version() {
        return Page.textOf(Path.of("pom.xml")).split("</?version>", 3)[1];
    }

    private static String withoutLayout(String code) {
        return code.replaceAll("\\s+", "");
    }
}
