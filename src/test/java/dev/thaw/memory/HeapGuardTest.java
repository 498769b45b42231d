package dev.thaw.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeapGuardTest {
    private static final long MB = 1 << 20;

    /** A heap of 100 MB that the server has to itself. */
    private static final class OwnHeap implements Heap {
        long live;
        long garbage;
        int collections;

        @Override
        public long capacity() {
            return 100 * MB;
        }

        @Override
        public long used() {
            return live + garbage;
        }

        @Override
        public boolean isShared() {
            return false;
        }

        @Override
        public void collect() {
            garbage = 0;
            collections++;
        }
    }

    private final OwnHeap heap = new OwnHeap();
    private final HeapGuard guard = new HeapGuard(heap);

    @Test
    void garbageIsCollectedOnlyWhenItHidesTheAnswer() {
        heap.live = 20 * MB;
        heap.garbage = 50 * MB;

        assertThat(guard.hasRoomFor(10 * MB)).isTrue();
        assertThat(guard.hasRoomFor(90 * MB)).isFalse();
        assertThat(heap.collections).isZero();
        assertThat(guard.hasRoomFor(60 * MB)).isTrue();
        assertThat(guard.hasRoomFor(70 * MB)).isFalse();
    }

    @Test
    void whatIsLiveButUnaccountedLowersTheLimitOnDataUntilItHasGone() {
        heap.live = 80 * MB;
        guard.account(50 * MB);
        guard.reviseDataLimit(0);
        assertThat(guard.dataLimit()).isEqualTo(45 * MB);

        heap.live = 55 * MB;
        guard.reviseDataLimit(0);
        assertThat(guard.dataLimit()).isEqualTo(70 * MB);
    }

    @Test
    void workThatHasBegunMayCountOnBuffersThatAreAboutToBeReleased() {
        heap.live = 94 * MB;
        assertThat(guard.hasRoomToFinish(0)).isFalse();

        guard.expectRelease(20 * MB);
        assertThat(guard.isCritical()).isTrue();
        assertThat(guard.hasRoomToFinish(MB)).isTrue();
        assertThat(guard.hasRoomToFinish(5 * MB)).isFalse();
        assertThat(guard.hasRoomFor(0)).isFalse();

        heap.live = 74 * MB;
        assertThat(guard.isCritical()).isFalse();
        heap.live = 94 * MB;
        assertThat(guard.hasRoomToFinish(0)).isFalse();
    }

    @Test
    void anEmbeddedServerIsJudgedByItsOwnAccountAndNeverCollects() {
        HeapGuard embedded = new HeapGuard(new Heap() {
            @Override
            public long capacity() {
                return 100 * MB;
            }

            @Override
            public long used() {
                return 99 * MB;
            }

            @Override
            public boolean isShared() {
                return true;
            }

            @Override
            public void collect() {
                throw new AssertionError("collected");
            }
        });
        embedded.account(10 * MB);

        embedded.reviseDataLimit(MB);
        embedded.newBudget().reserve(MB);

        assertThat(embedded.dataLimit()).isEqualTo(75 * MB);
        assertThat(embedded.isCritical()).isFalse();
        assertThat(embedded.hasRoomFor(70 * MB)).isTrue();
        assertThat(embedded.hasRoomFor(80 * MB)).isFalse();
    }
}
