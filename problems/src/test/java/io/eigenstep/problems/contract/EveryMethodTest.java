package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.Method;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Holds every method to the {@link MethodContract}. */
class EveryMethodTest {
    @Test
    void noMethodIsLeftOut() {
        assertThat(List.of(new Mrk(), new Mrk3(), new Bdf()))
                .extracting(MethodContract::method)
                .containsExactlyElementsOf(Method.all());
    }

    @Nested
    class Mrk extends MethodContract {
        Mrk() {
            super(Method.mrk());
        }
    }

    @Nested
    class Mrk3 extends MethodContract {
        Mrk3() {
            super(Method.mrk3());
        }
    }

    @Nested
    class Bdf extends MethodContract {
        Bdf() {
            super(Method.bdf());
        }
    }
}
