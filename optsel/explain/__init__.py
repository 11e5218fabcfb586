"""Why a bearing lost, what conflicts, and remedies."""
