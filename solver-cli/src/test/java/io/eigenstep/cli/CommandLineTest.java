package io.eigenstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.problems.TestProblem;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xml.sax.InputSource;

/**
 * Tests the commands {@code list}, {@code solve}, {@code compare} and {@code analyze}: their output, files, exit codes
 * and error messages. Numbers are checked against closed forms and the Java API.
 */
class CommandLineTest extends Commands {
    /**
     * The text of a .net reaction network in which species A decays with the rate constant k from a nanomolar amount.
     * The parameter g is the rate constant of 2A → 3A. With g = 1e9 and k = 0, A blows up at t = 1.
     */
    private static final String NETWORK = """
            begin parameters
              1 k 1
              2 g 0
            end parameters
            begin species
              1 A(x,y) 1e-9
              2 @c::<B>&"() 0
            end species
            begin reactions
              1 1 2 k
              2 1,1 1,1,1 g
            end reactions
            begin groups
              1 left 1
              2 total 1,2
            end groups
            """;

    @BeforeEach
    void writeModels() throws IOException {
        Files.writeString(folder.resolve("a.net"), NETWORK);
        Files.writeString(folder.resolve("broken.net"), NETWORK.replace("1 1 2 k", "1 1 2 q"));
    }

    @Test
    void listsEveryProblemAndMethod() {
        assertThat(run("list")).isZero();
        assertThat(out)
                .contains(TestProblem.names())
                .contains(Method.all().stream().map(Method::name).toList());
    }

    @Test
    void theHelpNamesEveryMethod() {
        assertThat(run("solve --help")).isZero();
        assertThat(out)
                .contains(Method.all().stream().map(Method::name).toList())
                .contains("Exit codes");
    }

    @Test
    void theSummaryGivesDigitsOnlyWhereTheReferenceApplies() {
        assertThat(run("solve hires --rtol 1e-9")).isZero();
        assertThat(out).contains("7.37131", "dense LU", "steps").containsPattern("[789]\\.[0-9] correct digits");
        assertThat(run("solve hires --t-end 5")).isZero();
        assertThat(out).doesNotContain("correct digits");
        assertThat(run("solve brusselator-2d --size 4 --t-end 1")).isZero();
        assertThat(out).contains("24 more");
    }

    @ParameterizedTest
    @CsvSource({
        "auto,band LU",
        "dense,dense LU",
        "band,band LU",
        "sparse,sparse LU",
        "krylov,ILU",
        "multigrid,multigrid",
        "matrix-free,matrix-free"
    })
    void theLinearSolverIsChosenAndReported(String kind, String reported) {
        assertThat(run("solve heat-1d --size 200 --linear " + kind)).isZero();
        assertThat(out).contains(reported).containsPattern("[5-9]\\.[0-9] correct digits");
    }

    @Test
    void compareGivesARowForEachMethodAndTolerance() throws IOException {
        assertThat(run("compare hires --methods mrk,bdf --rtol 1e-4,1e-8 --repeat 1 --plot ~/c.png --output ~/c.csv"))
                .isZero();
        assertThat(out).contains("the known solution").containsPattern("bdf +1e-8 +[6-8]\\.[0-9]");
        assertThat(ImageIO.read(folder.resolve("c.png").toFile()).getWidth()).isPositive();
        out = Files.readString(folder.resolve("c.csv"));
        assertThat(out).startsWith("method,rtol,status,digits,seconds,steps,").hasLineCount(5);
        TestProblem hires = TestProblem.named("hires");
        Solver solver = Solver.builder().tolerances(1e-8, 1e-8).build();
        assertThat(column(5)[1]).isEqualTo((double)
                solver.solve(hires.problem(), 0, hires.endTime()).statistics().steps());
    }

    @Test
    void compareMakesItsOwnReferenceForAFile() {
        assertThat(run("compare ~/a.net --t-end 1 --methods bdf --rtol 1e-3,1e-6 --repeat 1 --output -"))
                .isZero();
        double[] digits = column(3);
        assertThat(run("solve ~/a.net --t-end 1 --method bdf --rtol 1e-6 --points 2 --output -"))
                .isZero();
        assertThat(digits[1]).isCloseTo(-Math.log10(Math.abs(column(1)[1] / (1e-9 / Math.E) - 1)), within(0.01));
        assertThat(digits[0]).isLessThan(digits[1] - 1);
    }

    @Test
    void compareReportsFailuresAndBadNames() {
        assertThat(run("compare hires --methods mrk --rtol 1e-3,1e-9 --max-steps 100 --repeat 1"))
                .isOne();
        assertThat(out).contains("1e-3", "failed: too_many_steps");
        assertThat(run("compare ~/a.net --t-end 2 --set g=1e9 --set k=0")).isOne();
        assertThat(err).contains("the reference run failed");
        assertThat(run("compare hires --methods mrk,euler")).isEqualTo(2);
        assertThat(err).contains("euler", "bdf");
    }

    @Test
    void compareSkipsInapplicableMethodsUnlessTheyAreNamed() {
        assertThat(run("compare hires --max-order 4 --rtol 1e-3 --repeat 1")).isZero();
        assertThat(out).contains("li4", "gbdf").doesNotContain("li5");
        assertThat(err).contains("radau5 is left out");
        assertThat(run("compare hires --max-order 4 --methods mrk,li5")).isEqualTo(2);
    }

    @Test
    void alphaIsPassedOnAndTheStiffnessIndexIsReported() {
        assertThat(run("solve hires --method bdf-like --alpha -0.5 --stats -")).isZero();
        Solver solver = Solver.builder()
                .method(Method.bdfLike(-0.5))
                .tolerances(1e-6, 1e-6)
                .build();
        TestProblem hires = TestProblem.named("hires");
        assertThat(out)
                .contains("\"steps\" : "
                        + solver.solve(hires.problem(), 0, hires.endTime())
                                .statistics()
                                .steps());
        assertThat(run("solve suleiman-2 --method gbdf")).isZero();
        assertThat(out).contains("atol automatic", "index reached 3", "correct digits");
    }

    @Test
    void analyzeGivesAMethodsProperties() throws IOException {
        assertThat(run("analyze method li3 --plot ~/s.png")).isZero();
        assertThat(out).containsPattern("algebraically stable +yes").containsPattern("eigenvalue 1 +0.8119");
        assertThat(ImageIO.read(folder.resolve("s.png").toFile()).getWidth()).isPositive();
        assertThat(run("analyze method bdf")).isZero();
        assertThat(out).containsPattern("90.00 +90.00 +86.03 +73.35 +51.84");
        assertThat(run("analyze method bdf-like --alpha 1 --order 3 --json")).isZero();
        assertThat(out).contains("\"stabilityAngle\" : 78.9", "\"bConvergenceOrder\" : null");
        assertThat(run("analyze method li5 --order 2")).isEqualTo(2);
        assertThat(err).contains("only of 5");
    }

    @Test
    void theCsvMatchesTheApiBitForBitInAnyLocale() {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            assertThat(run("solve orego --method bdf --rtol 1e-5 --atol 1e-7 --points 2 --output -"))
                    .isZero();
        } finally {
            Locale.setDefault(before);
        }
        double[] y = Solver.builder()
                .method(Method.bdf())
                .tolerances(1e-5, 1e-7)
                .build()
                .solve(TestProblem.named("orego").problem(), 0, 360)
                .endState();
        assertThat(out).startsWith("time,y1,y2,y3\n");
        assertThat(new double[] {column(1)[1], column(2)[1], column(3)[1]}).containsExactly(y);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            --t-end 2 --points 3; 0 1 2
            --t-end -0.5 --points 3; 0 -0.25 -0.5
            --t-end 0; 0
            --times 3,0.5,3; 0.5 3
            --t-end 10 --times log:0.01:4; 0.01 0.1 1 10
            --t-end 0.25 --fixed-step 0.1 --points steps; 0 0.1 0.2 0.25
            """)
    void rowsComeAtTheTimesAskedFor(String options, String times) {
        assertThat(run("solve ~/a.net --output - " + options)).isZero();
        double[] expected =
                Arrays.stream(times.split(" ")).mapToDouble(Double::parseDouble).toArray();
        assertThat(column(0)).containsExactly(expected);
        assertThat(column(1))
                .containsExactly(
                        Arrays.stream(expected).map(t -> 1e-9 * Math.exp(-t)).toArray(), within(1e-14));
        assertThat(err).isEmpty();
    }

    @Test
    void columnNamesAreEscapedInCsv() {
        assertThat(run("solve ~/a.net --t-end 1 --output - --columns states")).isZero();
        assertThat(out).startsWith("time,\"A(x,y)\",\"'@c::<B>&\"\"()\"\n");
        assertThat(run("solve ~/a.net --t-end 1 --output - --columns total,A(x,y) --set A(x,y)=4"))
                .isZero();
        assertThat(out).startsWith("time,total,\"A(x,y)\"\n0.0,4.0,4.0\n");
    }

    @Test
    void theStatisticsCountTheRowsAndDoNotDependOnRepeats() throws IOException {
        assertThat(run("solve rober --points steps --output - --repeat 3 --stats ~/s.json"))
                .isZero();
        assertThat(Files.readString(folder.resolve("s.json")))
                .contains("\"status\" : \"success\"", "\"steps\" : " + (column(0).length - 1) + ",")
                .contains(List.of("rejectedSteps", "newtonIterations", "rhsEvaluations", "jacobians"))
                .contains(List.of("factorizations", "factorizationRounds", "seconds"));
    }

    @Test
    void aFailedRunWritesItsPartialOutput() throws IOException {
        assertThat(run("solve ~/a.net --t-end 3 --set g=1e9 --set k=0 --points 11 --output -"
                        + " --stats ~/s.json --plot ~/p.png"))
                .isEqualTo(1);
        assertThat(column(0)).containsExactly(new double[] {0, 0.3, 0.6, 0.9}, within(1e-15));
        assertThat(err).hasLineCount(2).contains("A(x,y)", "blow up");
        assertThat(Files.readString(folder.resolve("s.json"))).contains("\"status\" : \"step_too_small\"");
        assertThat(folder.resolve("p.png")).isNotEmptyFile();
    }

    @Test
    void plotsAreValidPicturesWithTheirLines() throws Exception {
        assertThat(run("solve rober --plot ~/p.png")).isZero();
        BufferedImage image = ImageIO.read(folder.resolve("p.png").toFile());
        int[] pixels = image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
        for (int colour : new int[] {0xff1f77b4, 0xffff7f0e, 0xff2ca02c}) {
            assertThat(Arrays.stream(pixels).filter(pixel -> pixel == colour).count())
                    .isGreaterThan(300);
        }
        for (String end : List.of("0", "1")) {
            assertThat(run("solve ~/a.net --columns states --plot ~/p.SVG --t-end " + end))
                    .isZero();
            String svg = Files.readString(folder.resolve("p.SVG")).replaceFirst("<!DOCTYPE[^>]*>", "");
            assertThat(DocumentBuilderFactory.newInstance()
                            .newDocumentBuilder()
                            .parse(new InputSource(new StringReader(svg)))
                            .getDocumentElement()
                            .getTagName())
                    .isEqualTo("svg");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            ~/broken.net --t-end 1; broken.net:10: 'q' is not defined
            ~/a.net; give --t-end
            ~/missing.net --t-end 1; no such file
            ~ --t-end 1; is a folder
            ~/a.net --t-end 1 --set K=1; no parameter or species 'K'
            ~/a.net --t-end 1 --set k; NAME=VALUE
            ~/a.net --t-end 1 --stats ~/a.net; uses it already
            ~/a.net --t-end 1 --atol 0; starts at 0
            hires --t-end 10d; not a finite number
            hires --rtol 1e-16; rounding
            hires --rtl 1e-3; --rtol
            hires --method euler; mrk, mrk3, bdf
            hires --alpha 0.5; is for bdf-like
            hires --method bdf-like --alpha -4/5; from -0.75 to 1, not -0.8
            hires --method li5 --max-order 2; order 5 only
            hires --size 3; fixed size
            hires --threads 0; threads
            hires --points 1; count of rows
            hires --times 5,400; outside the span
            hires --times log:0:5; logarithmic
            hires --columns y9; no column 'y9'
            hires --plot ~/p.pdf; .png or .svg
            hires --plot ~/no/p.png; there is no folder
            nonlocal --size 200000; GB
            """)
    void badInputIsExplainedAndLeavesExistingFilesUnchanged(String options, String cause) throws IOException {
        Path old = Files.writeString(folder.resolve("old.csv"), "precious");
        assertThat(run("solve " + options + " --output ~/old.csv")).isEqualTo(2);
        assertThat(err).startsWith("eigenstep: ").contains(cause).doesNotContain("Exception");
        assertThat(err.lines()).hasSizeLessThanOrEqualTo(2);
        assertThat(old).hasContent("precious");
        assertThat(folder.resolve("a.net")).hasContent(NETWORK);
    }
}
