import dev.ensuite.*
import kotlinx.coroutines.*
import org.assertj.core.api.Assertions.assertThat

class Greeter(private val word: String) : BeforeSuite {
    override fun beforeSuite(ctx: Context, t: TestScope): Context = ctx.with(WORD, word)

    companion object {
        val WORD: Key<String> = Key.named("word")
    }
}

/** A name that starts with "fails" says that the test must. */
class KotlinTest {
    private val greeter by lazy { Greeter("hello") }

    @Test
    suspend fun theContextFollowsACoroutine(t: TestScope) {
        delay(1)
        val word = withContext(Dispatchers.IO) { Context.current().find(Greeter.WORD).get() }
        assertThat(word).isEqualTo("hello")
    }

    @Test
    suspend fun failsInAChildCoroutine(): Unit = coroutineScope {
        launch(Dispatchers.Default) { throw java.io.IOException("in the child") }
    }

    @Test
    suspend fun skips(t: TestScope) {
        delay(1)
        throw t.skip("not today")
    }

    @Test
    internal fun anExpressionBody() = assertThat(1).isEqualTo(1)

    @Test
    fun failsAsItsBodyIsALambda() = { assertThat(1).isEqualTo(2) }

    @Test
    fun failsAsItIsFalse() = 1 > 2

    @Test
    fun aCheckAndATaskTakeLambdas(t: TestScope) {
        t.check(Action { assertThat(1).isEqualTo(1) })
        t.check(Condition { 1 < 2 })
        val answer: Int = t.async { 42 }.get()
        t.async { println(answer) }
        assertThat(answer).isEqualTo(42)
    }

    @Test
    fun failsByACheckThatIsFalse(t: TestScope) {
        t.check(Condition { 1 > 2 })
    }

    @OptIn(DelicateCoroutinesApi::class)
    @Test
    fun failsByACoroutineThatNobodyAwaits() = runBlocking {
        GlobalScope.launch { assertThat(1).isEqualTo(2) }.join()
    }

    suspend fun testFailsAfterSuspending() {
        delay(1)
        error("it ran")
    }

    fun testFailsInAnExpression() = assertThat(1).isEqualTo(2)

    fun testFailsBeforeItsValue() = runBlocking {
        assertThat(1).isEqualTo(2)
        "a value"
    }

    fun testCustomer() = "only data"

    suspend fun testOrder(): String = "only data too"
}
